import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Simulations1797000000500 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`CREATE TABLE "schedule" (
      "id" text NOT NULL,
      "owner_id" text NOT NULL,
      "published" boolean NOT NULL DEFAULT false,
      "created_at" TIMESTAMP(3) WITH TIME ZONE NOT NULL,
      "summary" jsonb NOT NULL,
      "scans" bytea NOT NULL,
      "ngs" bytea NOT NULL,
      CONSTRAINT "PK_1c05e42aec7371641193e180046" PRIMARY KEY ("id"))`);
    await runner.query(`CREATE INDEX "IDX_b75b3e445fd6452eab9a0dcce3" ON "schedule"  ("created_at", "id") `);
    await runner.query(`CREATE TABLE "session_truth" (
      "session_id" text NOT NULL,
      "truth" bytea NOT NULL,
      CONSTRAINT "PK_b8d42f5532f06ecaae2d3b784aa" PRIMARY KEY ("session_id"))`);
    await runner.query(`CREATE TABLE "monte_carlo_run" (
      "id" text NOT NULL,
      "owner_id" text NOT NULL,
      "published" boolean NOT NULL DEFAULT false,
      "created_at" TIMESTAMP(3) WITH TIME ZONE NOT NULL,
      "record" jsonb NOT NULL,
      CONSTRAINT "PK_aeeee33f31734549ba3c086c323" PRIMARY KEY ("id"))`);
    await runner.query(`CREATE INDEX "IDX_a6cbac07c6207bdbd1b707dfea" ON "monte_carlo_run"  ("created_at", "id") `);
    await runner.query(
      `ALTER TABLE "session_truth" ADD CONSTRAINT "FK_b8d42f5532f06ecaae2d3b784aa" FOREIGN KEY ("session_id") REFERENCES "session"("id") ON DELETE CASCADE ON UPDATE NO ACTION`,
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`ALTER TABLE "session_truth" DROP CONSTRAINT "FK_b8d42f5532f06ecaae2d3b784aa"`);
    await runner.query(`DROP INDEX "public"."IDX_a6cbac07c6207bdbd1b707dfea"`);
    await runner.query(`DROP TABLE "monte_carlo_run"`);
    await runner.query(`DROP TABLE "session_truth"`);
    await runner.query(`DROP INDEX "public"."IDX_b75b3e445fd6452eab9a0dcce3"`);
    await runner.query(`DROP TABLE "schedule"`);
  }
}
