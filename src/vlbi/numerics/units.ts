export const SPEED_OF_LIGHT_M_PER_S = 299_792_458;
export const PS_PER_M = 1e12 / SPEED_OF_LIGHT_M_PER_S;

export const RAD_PER_DEG = Math.PI / 180;
export const RAD_PER_ARCSEC = RAD_PER_DEG / 3600;
export const RAD_PER_MAS = RAD_PER_ARCSEC / 1000;
export const RAD_PER_UAS = RAD_PER_MAS / 1000;

export const SECONDS_PER_DAY = 86_400;
export const DAYS_PER_YEAR = 365.25;
