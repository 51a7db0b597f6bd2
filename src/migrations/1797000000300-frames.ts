import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Frames1797000000300 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`CREATE TABLE "frame" (
      "id" text NOT NULL,
      "owner_id" text NOT NULL,
      "published" boolean NOT NULL DEFAULT false,
      "created_at" TIMESTAMP(3) WITH TIME ZONE NOT NULL,
      "lineage_id" text NOT NULL,
      "version" integer NOT NULL,
      "name" text NOT NULL,
      "method" text NOT NULL,
      "job_id" text,
      "keep_current" boolean NOT NULL,
      "simulated" boolean NOT NULL,
      "epoch" text NOT NULL,
      "starts_at" text NOT NULL,
      "ends_at" text NOT NULL,
      "sessions" integer NOT NULL,
      "station_names" text array NOT NULL,
      CONSTRAINT "PK_3a501084ff25e9fda79c588a4ad" PRIMARY KEY ("id"))`);
    await runner.query(`CREATE UNIQUE INDEX "IDX_1d80497af17534281c1787d122" ON "frame"  ("lineage_id", "version") `);
    await runner.query(`CREATE INDEX "IDX_9aa5840c73244887c4ae9d25f9" ON "frame"  ("created_at", "id") `);
    await runner.query(`CREATE TABLE "frame_content" (
      "frame_id" text NOT NULL,
      "document" json NOT NULL,
      "extras" json NOT NULL,
      "recipe" jsonb,
      CONSTRAINT "PK_bbc42a34a7b62b5ca9b21dfe490" PRIMARY KEY ("frame_id"))`);
    await runner.query(`CREATE TABLE "frame_station" (
      "frame_id" text NOT NULL,
      "name" text NOT NULL,
      "document" json NOT NULL,
      "series" bytea,
      CONSTRAINT "PK_5df9738a71a17048266c683e20f" PRIMARY KEY ("frame_id", "name"))`);
    await runner.query(`CREATE TABLE "frame_addition" (
      "lineage_id" text NOT NULL,
      "normal_equations_id" text NOT NULL,
      CONSTRAINT "PK_3541d9ffffec596d50eb72de349" PRIMARY KEY ("lineage_id", "normal_equations_id"))`);
    await runner.query(`CREATE TABLE "position_file" (
      "id" text NOT NULL,
      "owner_id" text NOT NULL,
      "published" boolean NOT NULL DEFAULT false,
      "created_at" TIMESTAMP(3) WITH TIME ZONE NOT NULL,
      "file_name" text NOT NULL,
      "content_hash" text NOT NULL,
      "size_bytes" integer NOT NULL,
      "sessions" integer NOT NULL,
      "station_names" text array NOT NULL,
      "starts_at" text NOT NULL,
      "ends_at" text NOT NULL,
      "bytes" bytea NOT NULL,
      CONSTRAINT "PK_589065dbf428ac205783dc94d89" PRIMARY KEY ("id"))`);
    await runner.query(
      `CREATE UNIQUE INDEX "IDX_fc0bda6b98f2f7f633089c1416" ON "position_file"  ("content_hash", "owner_id") `,
    );
    await runner.query(`CREATE INDEX "IDX_4ebf1410774a330974aedc9080" ON "position_file"  ("created_at", "id") `);
    await runner.query(
      `ALTER TABLE "frame_content" ADD CONSTRAINT "FK_bbc42a34a7b62b5ca9b21dfe490" FOREIGN KEY ("frame_id") REFERENCES "frame"("id") ON DELETE CASCADE ON UPDATE NO ACTION`,
    );
    await runner.query(
      `ALTER TABLE "frame_station" ADD CONSTRAINT "FK_887b2b5d554e37b45e8414eb27c" FOREIGN KEY ("frame_id") REFERENCES "frame"("id") ON DELETE CASCADE ON UPDATE NO ACTION`,
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`ALTER TABLE "frame_station" DROP CONSTRAINT "FK_887b2b5d554e37b45e8414eb27c"`);
    await runner.query(`ALTER TABLE "frame_content" DROP CONSTRAINT "FK_bbc42a34a7b62b5ca9b21dfe490"`);
    await runner.query(`DROP INDEX "public"."IDX_4ebf1410774a330974aedc9080"`);
    await runner.query(`DROP INDEX "public"."IDX_fc0bda6b98f2f7f633089c1416"`);
    await runner.query(`DROP TABLE "position_file"`);
    await runner.query(`DROP TABLE "frame_addition"`);
    await runner.query(`DROP TABLE "frame_station"`);
    await runner.query(`DROP TABLE "frame_content"`);
    await runner.query(`DROP INDEX "public"."IDX_9aa5840c73244887c4ae9d25f9"`);
    await runner.query(`DROP INDEX "public"."IDX_1d80497af17534281c1787d122"`);
    await runner.query(`DROP TABLE "frame"`);
  }
}
