import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import type { Solution } from '../vlbi/data/solution.js';
import { StoredSolution } from './solution.entity.js';

abstract class SolutionPart {
  @PrimaryColumn('text')
  @ForeignKey(() => StoredSolution, { onDelete: 'CASCADE' })
  solutionId!: string;
}

/** One point of a series that has a value per session. */
abstract class SessionPoint extends SolutionPart {
  @Column('float8')
  mjd!: number;

  /** As the solution gives it, so that a long series need not format dates. */
  @Column('text')
  epoch!: string;

  /** False for a value that was held at its a priori. */
  @Column('boolean')
  estimated!: boolean;
}

@Entity('solution_content')
export class SolutionContent extends SolutionPart {
  @Column('json')
  document!: Solution;

  /** Also in the document, which is too large to open for a long series. */
  @Column('text', { array: true })
  aprioriProductIds!: string[];

  @Column('bytea')
  residuals!: Buffer;
}

/** All that varies from scan to scan at one station or source, or in Earth orientation. */
@Entity('solution_states')
@Index(['owner', 'firstMjd', 'solutionId'])
export class SolutionStates extends SolutionPart {
  @PrimaryColumn('text') owner!: string;
  @Column('float8') firstMjd!: number;
  @Column('bytea') series!: Buffer;

  /** Where the owner's clock, or the reference clock, jumps. */
  @Column('json') clockBreakMjds!: number[];
}

@Entity('solution_station')
@Index(['station', 'mjd', 'solutionId'])
export class SolutionStation extends SessionPoint {
  @PrimaryColumn('text') station!: string;
  @Column('text', { nullable: true }) twoLetterCode?: string;
  @Column('float8') xM!: number;
  @Column('float8') yM!: number;
  @Column('float8') zM!: number;
  @Column('float8') sigmaXM!: number;
  @Column('float8') sigmaYM!: number;
  @Column('float8') sigmaZM!: number;
  @Column('float8') upMm!: number;
  @Column('float8') eastMm!: number;
  @Column('float8') northMm!: number;
  @Column('float8') sigmaUpMm!: number;
  @Column('float8') sigmaEastMm!: number;
  @Column('float8') sigmaNorthMm!: number;
  @Column('boolean') inDatum!: boolean;

  /**
   * Its point of a position series without the braces and the offsets, which depend on the request. Printing the
   * numbers would take half the time of a long series.
   */
  @Column('text') jsonMembers!: string;
}

@Entity('solution_baseline')
@Index(['station1', 'station2', 'mjd', 'solutionId'])
export class SolutionBaseline extends SessionPoint {
  @PrimaryColumn('text') station1!: string;
  @PrimaryColumn('text') station2!: string;
  @Column('float8') lengthM!: number;
  @Column('float8') sigmaLengthM!: number;
}

@Entity('solution_source')
@Index(['source', 'mjd', 'solutionId'])
@Index(['iersName', 'mjd', 'solutionId'])
export class SolutionSource extends SessionPoint {
  @PrimaryColumn('text') source!: string;
  @Column('text') iersName!: string;
  @Column('float8') raDeg!: number;
  @Column('float8') decDeg!: number;
  @Column('float8') sigmaRaCosDecMas!: number;
  @Column('float8') sigmaDecMas!: number;
  @Column('int') observationsUsed!: number;
}

@Entity('solution_eop')
@Index(['mjd', 'solutionId'])
export class SolutionEop extends SessionPoint {
  @Column('float8') xPoleMas!: number;
  @Column('float8') yPoleMas!: number;
  @Column('float8') ut1MinusUtcMs!: number;
  @Column('float8') lodMs!: number;
  @Column('float8') dXMas!: number;
  @Column('float8') dYMas!: number;
  @Column('float8') xPoleRateMasPerDay!: number;
  @Column('float8') yPoleRateMasPerDay!: number;
  @Column('float8') sigmaXPoleMas!: number;
  @Column('float8') sigmaYPoleMas!: number;
  @Column('float8') sigmaUt1Ms!: number;
  @Column('float8') sigmaLodMs!: number;
  @Column('float8') sigmaDXMas!: number;
  @Column('float8') sigmaDYMas!: number;
  @Column('float8') sigmaXPoleRateMasPerDay!: number;
  @Column('float8') sigmaYPoleRateMasPerDay!: number;
  @Column('float8', { nullable: true }) correlationXY?: number;
  @Column('float8', { nullable: true }) correlationXUt1?: number;
  @Column('float8', { nullable: true }) correlationYUt1?: number;
  @Column('float8', { nullable: true }) correlationDXDY?: number;
}
