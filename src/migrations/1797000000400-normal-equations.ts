import type { MigrationInterface, QueryRunner } from 'typeorm';

export class NormalEquations1797000000400 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`CREATE TABLE "normal_equations" (
      "id" text NOT NULL,
      "owner_id" text NOT NULL,
      "published" boolean NOT NULL DEFAULT false,
      "created_at" TIMESTAMP(3) WITH TIME ZONE NOT NULL,
      "sequence" bigint,
      "origin" text NOT NULL,
      "solution_id" text,
      "session_id" text,
      "solution_series_id" text,
      "estimator" text,
      "mode" text,
      "session_name" text NOT NULL,
      "session_code" text,
      "session_type" text NOT NULL,
      "simulated" boolean NOT NULL,
      "starts_at" TIMESTAMP(3) WITH TIME ZONE NOT NULL,
      "ends_at" TIMESTAMP(3) WITH TIME ZONE NOT NULL,
      "stations" text array NOT NULL,
      "parameter_types" text array NOT NULL,
      "parameter_count" integer NOT NULL,
      "observation_count" double precision NOT NULL,
      "loading_applied" boolean NOT NULL,
      "label" jsonb NOT NULL,
      "file_name" text NOT NULL,
      "sha256" text NOT NULL,
      "size_bytes" integer NOT NULL,
      "upload_hash" text,
      "warnings" jsonb NOT NULL,
      CONSTRAINT "PK_3de2c85861803254496f8951bf4" PRIMARY KEY ("id"))`);
    await runner.query(`CREATE INDEX "IDX_5f2fa893ee1a3cb8c70f9f3757" ON "normal_equations"  ("upload_hash") `);
    await runner.query(`CREATE INDEX "IDX_c5ac0dd84451887db375723fed" ON "normal_equations"  ("file_name") `);
    await runner.query(`CREATE UNIQUE INDEX "IDX_df9785b6d8c9cf2f569cee3176" ON "normal_equations"  ("solution_id") `);
    await runner.query(`CREATE INDEX "IDX_d6e2d150188806b835402e4044" ON "normal_equations"  ("sequence") `);
    await runner.query(
      `CREATE INDEX "IDX_8786a6f9af2c4437e119e15904" ON "normal_equations"  ("solution_series_id", "starts_at", "id") `,
    );
    await runner.query(`CREATE INDEX "IDX_06e421882bbdd4c4106ec721b6" ON "normal_equations"  ("starts_at", "id") `);
    await runner.query(`CREATE TABLE "normal_equations_content" (
      "id" text NOT NULL,
      "outline" bytea NOT NULL,
      "numbers" bytea NOT NULL,
      "sinex" bytea NOT NULL,
      "upload" bytea,
      CONSTRAINT "PK_a296653f056a8b73a4bdc10a520" PRIMARY KEY ("id"))`);
    await runner.query(`CREATE TABLE "solution_series" (
      "id" text NOT NULL,
      "owner_id" text NOT NULL,
      "published" boolean NOT NULL DEFAULT false,
      "created_at" TIMESTAMP(3) WITH TIME ZONE NOT NULL,
      "name" text NOT NULL,
      "centre_code" text NOT NULL,
      "solution_code" text NOT NULL,
      "contact" text,
      "description" text,
      "options" jsonb NOT NULL,
      CONSTRAINT "PK_ce5e0fe8e5a0ffec9f0ce5ff9e6" PRIMARY KEY ("id"))`);
    await runner.query(
      `CREATE UNIQUE INDEX "IDX_069fb3c212dd3992b87888c29f" ON "solution_series"  ("name", "owner_id") `,
    );
    await runner.query(
      `ALTER TABLE "normal_equations_content" ADD CONSTRAINT "FK_a296653f056a8b73a4bdc10a520" FOREIGN KEY ("id") REFERENCES "normal_equations"("id") ON DELETE CASCADE ON UPDATE NO ACTION`,
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`ALTER TABLE "normal_equations_content" DROP CONSTRAINT "FK_a296653f056a8b73a4bdc10a520"`);
    await runner.query(`DROP INDEX "public"."IDX_069fb3c212dd3992b87888c29f"`);
    await runner.query(`DROP TABLE "solution_series"`);
    await runner.query(`DROP TABLE "normal_equations_content"`);
    await runner.query(`DROP INDEX "public"."IDX_06e421882bbdd4c4106ec721b6"`);
    await runner.query(`DROP INDEX "public"."IDX_8786a6f9af2c4437e119e15904"`);
    await runner.query(`DROP INDEX "public"."IDX_d6e2d150188806b835402e4044"`);
    await runner.query(`DROP INDEX "public"."IDX_df9785b6d8c9cf2f569cee3176"`);
    await runner.query(`DROP INDEX "public"."IDX_c5ac0dd84451887db375723fed"`);
    await runner.query(`DROP INDEX "public"."IDX_5f2fa893ee1a3cb8c70f9f3757"`);
    await runner.query(`DROP TABLE "normal_equations"`);
  }
}
