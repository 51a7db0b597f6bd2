import { Column, Entity, PrimaryColumn } from 'typeorm';

/** Facts about this installation. They are no part of the archive, and a backup leaves them out. */
@Entity('service_state')
export class ServiceState {
  @PrimaryColumn('text')
  name!: string;

  @Column('text')
  value!: string;
}
