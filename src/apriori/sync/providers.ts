import type { ProductSource } from './sources.js';

const IVS_FILES = 'https://ivscc.gsfc.nasa.gov';
const ITRF2020 = 'https://itrf.ign.fr/ftp/pub/itrf/itrf2020';

/** Where the providers publish, by the account of other VLBI software. None of these addresses has been tried. */
export const PROVIDER_SOURCES: ProductSource[] = [
  { kind: 'eop', url: 'https://hpiers.obspm.fr/iers/eop/eopc04/eopc04.1962-now' },
  { kind: 'eop', url: 'https://datacenter.iers.org/data/9/finals2000A.all' },
  { kind: 'leap-seconds', url: 'https://hpiers.obspm.fr/iers/bul/bulc/Leap_Second.dat' },
  { kind: 'subdaily-eop', url: `${IVS_FILES}/hfeop_wg/models/desai_model_jgrb51665-sup-0002-ds01.txt` },
  { kind: 'terrestrial-frame', url: `${ITRF2020}/ITRF2020_VLBI.SSC.txt` },
  { kind: 'post-seismic', url: `${ITRF2020}/ITRF2020-psd-vlbi.snx` },
  { kind: 'eccentricities', url: 'https://vlbi.gsfc.nasa.gov/output/ECCDAT.ecc' },
  { kind: 'celestial-frame', url: 'http://iers.obspm.fr/icrs-pc/newwww/icrf/icrf3sx.txt' },
  { kind: 'antenna-info', url: 'https://raw.githubusercontent.com/anothnagel/antenna-info/master/antenna-info.txt' },
  { kind: 'mean-gradients', url: `${IVS_FILES}/IVS_AC/files_IVS-AC/gsfc_dao_gmao.mgr` },
  {
    kind: 'vmf-sites',
    url: 'https://vmf.geo.tuwien.ac.at/trop_products/VLBI/VMF1/VMF1_OP/daily/{yyyy}/{yyyy}{doy}.vmf1_r',
  },
];
