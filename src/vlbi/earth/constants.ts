// IERS Conventions (2010), Tables 1.1 and 1.2.

export const GRAVITATIONAL_CONSTANT = 6.67428e-11;
export const GM_SUN_M3_PER_S2 = 1.32712442099e20;
export const GM_EARTH_M3_PER_S2 = 3.986004418e14;
export const MOON_TO_EARTH_MASS = 0.0123000371;
export const SUN_TO_EARTH_MASS = 332_946.0482;
export const ASTRONOMICAL_UNIT_M = 149_597_870_700;

/** The radius to which the tidal models refer; not that of the GRS80 ellipsoid. */
export const TIDAL_RADIUS_M = 6_378_136.6;

/** The rate of the Earth rotation angle, per second of UT1. */
export const EARTH_ROTATION_RAD_PER_S = 7.292115146706979e-5;

export const J2000_MJD = 51_544.5;
export const TT_MINUS_TAI_S = 32.184;
