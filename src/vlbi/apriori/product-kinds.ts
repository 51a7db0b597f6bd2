export const PRODUCT_KINDS = [
  'eop',
  'leap-seconds',
  'subdaily-eop',
  'terrestrial-frame',
  'post-seismic',
  'discontinuities',
  'eccentricities',
  'station-codes',
  'celestial-frame',
  'source-names',
  'antenna-info',
  'gravitational-deformation',
  'ocean-loading',
  'ocean-pole-tide',
  'atmospheric-tides',
  'atmosphere-loading',
  'non-tidal-ocean-loading',
  'hydrology-loading',
  'gpt',
  'vmf3-coefficients',
  'vmf-sites',
  'vmf-grid',
  'mean-gradients',
  'troposphere-series',
  'master-schedule',
  'sked-antennas',
  'sked-positions',
  'sked-equipment',
  'sked-masks',
  'sked-sources',
  'sked-stations',
] as const;

export type ProductKind = (typeof PRODUCT_KINDS)[number];

export const LOADING_KINDS = ['atmosphere-loading', 'non-tidal-ocean-loading', 'hydrology-loading'] as const;
export type LoadingKind = (typeof LOADING_KINDS)[number];

/** Kinds whose files each hold a part of an edition: a day, a year, a station or a group of sources. */
export const KINDS_IN_PARTS: readonly ProductKind[] = [
  ...LOADING_KINDS,
  'vmf-sites',
  'vmf-grid',
  'troposphere-series',
  'master-schedule',
  'celestial-frame',
];
