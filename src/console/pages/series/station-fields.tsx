import type { VNode } from 'preact';
import { Select } from '../../components/fields.js';
import { setQuery, useAddress } from '../../state/router.js';
import { choosePartner, chooseStation, type StationChoice } from './networks.js';

/** The station in the address, and the other end of its baseline. */
export function useEnds(networks: string[][]): { station: StationChoice; partner: StationChoice } {
  const { query } = useAddress();
  const station = chooseStation(networks, query.station);
  return { station, partner: choosePartner(networks, station.value, query.partner) };
}

export const StationFields = ({ station, partner }: { station: StationChoice; partner?: StationChoice }): VNode => (
  <>
    <Select label="Station" {...station} onChange={(name) => setQuery({ station: name })} />
    {partner && (
      <Select
        label="Baseline to"
        {...partner}
        onChange={(name) => setQuery({ station: station.value, partner: name })}
      />
    )}
  </>
);
