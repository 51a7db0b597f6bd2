import { Column, Entity, PrimaryColumn } from 'typeorm';

/** The name of the queue belongs to one installation, so a restored archive draws its own. */
export const QUEUE_STATE = 'queue';

/** Single values that the service keeps, such as the counter of a change feed. */
@Entity('service_state')
export class ServiceState {
  @PrimaryColumn('text')
  name!: string;

  @Column('text')
  value!: string;
}
