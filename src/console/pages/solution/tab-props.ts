import { link, type Query } from '../../address.js';
import type { Remote } from '../../api/hooks.js';
import type { Residual, Solution } from '../../api/types.js';

export interface TabProps {
  solution: Solution;
  residuals: Remote<Residual[]>;
}

export const tabLink = ({ id }: Solution, tab: string, query?: Query): string => link(`/solutions/${id}/${tab}`, query);
