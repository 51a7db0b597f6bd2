import { PARAMETER_UNITS, type ParameterType } from '../../data/normal-equations.js';

export const POSITION_TYPES = ['STAX', 'STAY', 'STAZ'] as const;
export const VELOCITY_TYPES = ['VELX', 'VELY', 'VELZ'] as const;
export const SOURCE_TYPES = ['RS_RA', 'RS_DE'] as const;

export const isParameterType = (type: string): type is ParameterType => Object.hasOwn(PARAMETER_UNITS, type);
export const isStationType = (type: string): boolean => /^(STA|VEL)[XYZ]$/.test(type);
export const isSourceType = (type: string): boolean => type.startsWith('RS_');

/** Labels in FILE/COMMENT for what SINEX has no field for. */
export const FACTS = { session: 'Session', simulated: 'SIMULATED', datumStations: 'Datum stations' } as const;
