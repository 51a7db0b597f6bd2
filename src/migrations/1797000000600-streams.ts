import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Streams1797000000600 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`CREATE TABLE "stream" (
      "id" text NOT NULL,
      "owner_id" text NOT NULL,
      "published" boolean NOT NULL DEFAULT false,
      "created_at" TIMESTAMP(3) WITH TIME ZONE NOT NULL,
      "name" text NOT NULL,
      "type" text NOT NULL,
      "status" text NOT NULL,
      "simulated" boolean NOT NULL,
      "options" jsonb NOT NULL,
      "station_names" text array NOT NULL,
      "scan_count" integer NOT NULL,
      "late_scan_count" integer NOT NULL,
      "observation_count" integer NOT NULL,
      "event_count" integer NOT NULL,
      "starts_at" TIMESTAMP(3) WITH TIME ZONE,
      "ends_at" TIMESTAMP(3) WITH TIME ZONE,
      "warnings" jsonb NOT NULL,
      "session_id" text,
      "job_id" text,
      CONSTRAINT "PK_0dc9d7e04ff213c08a096f835f2" PRIMARY KEY ("id"))`);
    await runner.query(`CREATE INDEX "IDX_73f44b86737b4d80accac839f4" ON "stream"  ("created_at", "id") `);
    await runner.query(`CREATE TABLE "stream_checkpoint" (
      "stream_id" text NOT NULL,
      "revision" integer NOT NULL,
      "products" jsonb,
      "state" bytea NOT NULL,
      "settled" bytea,
      CONSTRAINT "PK_75a1a2bd32f470cde4519d1cc75" PRIMARY KEY ("stream_id"))`);
    // They are written often, and floating-point numbers do not compress.
    for (const column of ['state', 'settled']) {
      await runner.query(`ALTER TABLE "stream_checkpoint" ALTER "${column}" SET STORAGE EXTERNAL`);
    }
    await runner.query(`CREATE TABLE "stream_scan" (
      "stream_id" text NOT NULL,
      "first_observation" integer NOT NULL,
      "key" text NOT NULL,
      "observations" bytea NOT NULL,
      CONSTRAINT "PK_ccd3a47f148ed8857b67499fcd4" PRIMARY KEY ("stream_id", "first_observation"))`);
    await runner.query(`CREATE INDEX "IDX_3ad5689dc6f5647e5bb0155bd3" ON "stream_scan"  ("stream_id", "key") `);
    await runner.query(`CREATE TABLE "stream_event" (
      "stream_id" text NOT NULL,
      "sequence" integer NOT NULL,
      "kind" text NOT NULL,
      "body" json NOT NULL,
      CONSTRAINT "PK_4aa5331c3cb39d547f571a1f65d" PRIMARY KEY ("stream_id", "sequence"))`);
    await runner.query(
      `ALTER TABLE "stream" ADD CONSTRAINT "FK_ba9e45cc086f852cfac820af9de" FOREIGN KEY ("session_id") REFERENCES "session"("id") ON DELETE SET NULL ON UPDATE NO ACTION`,
    );
    await runner.query(
      `ALTER TABLE "stream_checkpoint" ADD CONSTRAINT "FK_75a1a2bd32f470cde4519d1cc75" FOREIGN KEY ("stream_id") REFERENCES "stream"("id") ON DELETE CASCADE ON UPDATE NO ACTION`,
    );
    await runner.query(
      `ALTER TABLE "stream_scan" ADD CONSTRAINT "FK_075acfdf086f01cc8d1267b1485" FOREIGN KEY ("stream_id") REFERENCES "stream"("id") ON DELETE CASCADE ON UPDATE NO ACTION`,
    );
    await runner.query(
      `ALTER TABLE "stream_event" ADD CONSTRAINT "FK_d92b1e08a6fc7897c2971ce7862" FOREIGN KEY ("stream_id") REFERENCES "stream"("id") ON DELETE CASCADE ON UPDATE NO ACTION`,
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`ALTER TABLE "stream_event" DROP CONSTRAINT "FK_d92b1e08a6fc7897c2971ce7862"`);
    await runner.query(`ALTER TABLE "stream_scan" DROP CONSTRAINT "FK_075acfdf086f01cc8d1267b1485"`);
    await runner.query(`ALTER TABLE "stream_checkpoint" DROP CONSTRAINT "FK_75a1a2bd32f470cde4519d1cc75"`);
    await runner.query(`ALTER TABLE "stream" DROP CONSTRAINT "FK_ba9e45cc086f852cfac820af9de"`);
    await runner.query(`DROP TABLE "stream_event"`);
    await runner.query(`DROP INDEX "public"."IDX_3ad5689dc6f5647e5bb0155bd3"`);
    await runner.query(`DROP TABLE "stream_scan"`);
    await runner.query(`DROP TABLE "stream_checkpoint"`);
    await runner.query(`DROP INDEX "public"."IDX_73f44b86737b4d80accac839f4"`);
    await runner.query(`DROP TABLE "stream"`);
  }
}
