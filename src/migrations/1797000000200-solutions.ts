import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Solutions1797000000200 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`CREATE TABLE "reference_series" (
      "id" text NOT NULL,
      "owner_id" text NOT NULL,
      "published" boolean NOT NULL DEFAULT false,
      "created_at" TIMESTAMP(3) WITH TIME ZONE NOT NULL,
      "name" text NOT NULL,
      "unit" text,
      "count" integer NOT NULL,
      "rows_without_value" integer NOT NULL,
      "has_sigmas" boolean NOT NULL,
      "first_epoch" text NOT NULL,
      "last_epoch" text NOT NULL,
      "content_hash" text NOT NULL,
      "series" bytea NOT NULL,
      CONSTRAINT "PK_da99cd435ef4470b69ecb1fa804" PRIMARY KEY ("id"))`);
    await runner.query(`CREATE INDEX "IDX_ec3d0a32704b2bc9745ce67a1a" ON "reference_series"  ("created_at", "id") `);
    await runner.query(`CREATE TABLE "noise_model" (
      "id" text NOT NULL,
      "owner_id" text NOT NULL,
      "published" boolean NOT NULL DEFAULT false,
      "created_at" TIMESTAMP(3) WITH TIME ZONE NOT NULL,
      "name" text NOT NULL,
      "zwd" jsonb NOT NULL,
      "clock" jsonb NOT NULL,
      "derived_from" jsonb,
      CONSTRAINT "PK_b571e30eb70236f7450ee4b0ace" PRIMARY KEY ("id"))`);
    await runner.query(`CREATE INDEX "IDX_3c863a2dba8474d810ec259bec" ON "noise_model"  ("created_at", "id") `);
    await runner.query(`CREATE TABLE "solution" (
      "id" text NOT NULL,
      "owner_id" text NOT NULL,
      "published" boolean NOT NULL DEFAULT false,
      "created_at" TIMESTAMP(3) WITH TIME ZONE NOT NULL,
      "session_id" text NOT NULL,
      "session_key" text NOT NULL,
      "session_name" text NOT NULL,
      "session_code" text,
      "session_type" text NOT NULL,
      "session_start" TIMESTAMP(3) WITH TIME ZONE NOT NULL,
      "session_end" TIMESTAMP(3) WITH TIME ZONE NOT NULL,
      "simulated" boolean NOT NULL,
      "job_id" text,
      "solution_series_id" text,
      "estimator" text NOT NULL,
      "mode" text NOT NULL,
      "station_names" text array NOT NULL,
      "reference_clock" text NOT NULL,
      "statistics" json NOT NULL,
      "wrms_ps" double precision NOT NULL,
      "warning_count" integer NOT NULL,
      "session_hash" text NOT NULL,
      "software_version" text NOT NULL,
      CONSTRAINT "PK_73fc40b114205776818a2f2f248" PRIMARY KEY ("id"))`);
    await runner.query(`CREATE INDEX "IDX_87f003b2d03bb11156ecd7987d" ON "solution"  ("session_id") `);
    await runner.query(`CREATE INDEX "IDX_626ed00e51822f930b0bd0341b" ON "solution"  ("session_key") `);
    await runner.query(`CREATE INDEX "IDX_64fb320e2781b3ed9fbb94a19c" ON "solution"  ("job_id") `);
    await runner.query(`CREATE INDEX "IDX_02ec8f48222f1a631e0f2fbc3d" ON "solution"  ("solution_series_id") `);
    await runner.query(`CREATE INDEX "IDX_b42d428de03b67cf39daf109b1" ON "solution"  ("session_start", "id") `);
    await runner.query(`CREATE INDEX "IDX_62919c728cc50f1ff3159c66dc" ON "solution"  ("created_at", "id") `);
    await runner.query(`CREATE TABLE "solution_content" (
      "solution_id" text NOT NULL,
      "document" json NOT NULL,
      "apriori_product_ids" text array NOT NULL,
      "residuals" bytea NOT NULL,
      CONSTRAINT "PK_6bdd23632959919a9ed9c253f8a" PRIMARY KEY ("solution_id"))`);
    await runner.query(`CREATE TABLE "solution_states" (
      "solution_id" text NOT NULL,
      "owner" text NOT NULL,
      "first_mjd" double precision NOT NULL,
      "series" bytea NOT NULL,
      "clock_break_mjds" json NOT NULL,
      CONSTRAINT "PK_dedb4622e3b19bbcaee1e89c929" PRIMARY KEY ("solution_id", "owner"))`);
    await runner.query(
      `CREATE INDEX "IDX_a4e269eada7e60137825d25392" ON "solution_states"  ("owner", "first_mjd", "solution_id") `,
    );
    await runner.query(`CREATE TABLE "solution_station" (
      "solution_id" text NOT NULL,
      "mjd" double precision NOT NULL,
      "epoch" text NOT NULL,
      "estimated" boolean NOT NULL,
      "station" text NOT NULL,
      "two_letter_code" text,
      "x_m" double precision NOT NULL,
      "y_m" double precision NOT NULL,
      "z_m" double precision NOT NULL,
      "sigma_x_m" double precision NOT NULL,
      "sigma_y_m" double precision NOT NULL,
      "sigma_z_m" double precision NOT NULL,
      "up_mm" double precision NOT NULL,
      "east_mm" double precision NOT NULL,
      "north_mm" double precision NOT NULL,
      "sigma_up_mm" double precision NOT NULL,
      "sigma_east_mm" double precision NOT NULL,
      "sigma_north_mm" double precision NOT NULL,
      "in_datum" boolean NOT NULL,
      "json_members" text NOT NULL,
      CONSTRAINT "PK_032912393b5bec54b3190c0bf24" PRIMARY KEY ("solution_id", "station"))`);
    await runner.query(
      `CREATE INDEX "IDX_0e383ede16862e64a3ecd654b4" ON "solution_station"  ("station", "mjd", "solution_id") `,
    );
    await runner.query(`CREATE TABLE "solution_baseline" (
      "solution_id" text NOT NULL,
      "mjd" double precision NOT NULL,
      "epoch" text NOT NULL,
      "estimated" boolean NOT NULL,
      "station1" text NOT NULL,
      "station2" text NOT NULL,
      "length_m" double precision NOT NULL,
      "sigma_length_m" double precision NOT NULL,
      CONSTRAINT "PK_d4b6c2fc183f06ae51bfe16614d" PRIMARY KEY ("solution_id", "station1", "station2"))`);
    await runner.query(
      `CREATE INDEX "IDX_6a794d32f4e51b0687d2848aca" ON "solution_baseline"  ("station1", "station2", "mjd", "solution_id") `,
    );
    await runner.query(`CREATE TABLE "solution_source" (
      "solution_id" text NOT NULL,
      "mjd" double precision NOT NULL,
      "epoch" text NOT NULL,
      "estimated" boolean NOT NULL,
      "source" text NOT NULL,
      "iers_name" text NOT NULL,
      "ra_deg" double precision NOT NULL,
      "dec_deg" double precision NOT NULL,
      "sigma_ra_cos_dec_mas" double precision NOT NULL,
      "sigma_dec_mas" double precision NOT NULL,
      "observations_used" integer NOT NULL,
      CONSTRAINT "PK_642db58f14e8d31d9bd120c7d67" PRIMARY KEY ("solution_id", "source"))`);
    await runner.query(
      `CREATE INDEX "IDX_cc5be20ad2ac0c5e154fec4a09" ON "solution_source"  ("iers_name", "mjd", "solution_id") `,
    );
    await runner.query(
      `CREATE INDEX "IDX_4366f1381b4925a88847881581" ON "solution_source"  ("source", "mjd", "solution_id") `,
    );
    await runner.query(`CREATE TABLE "solution_eop" (
      "solution_id" text NOT NULL,
      "mjd" double precision NOT NULL,
      "epoch" text NOT NULL,
      "estimated" boolean NOT NULL,
      "x_pole_mas" double precision NOT NULL,
      "y_pole_mas" double precision NOT NULL,
      "ut1_minus_utc_ms" double precision NOT NULL,
      "lod_ms" double precision NOT NULL,
      "d_x_mas" double precision NOT NULL,
      "d_y_mas" double precision NOT NULL,
      "x_pole_rate_mas_per_day" double precision NOT NULL,
      "y_pole_rate_mas_per_day" double precision NOT NULL,
      "sigma_x_pole_mas" double precision NOT NULL,
      "sigma_y_pole_mas" double precision NOT NULL,
      "sigma_ut1_ms" double precision NOT NULL,
      "sigma_lod_ms" double precision NOT NULL,
      "sigma_d_x_mas" double precision NOT NULL,
      "sigma_d_y_mas" double precision NOT NULL,
      "sigma_x_pole_rate_mas_per_day" double precision NOT NULL,
      "sigma_y_pole_rate_mas_per_day" double precision NOT NULL,
      "correlation_x_y" double precision,
      "correlation_x_ut1" double precision,
      "correlation_y_ut1" double precision,
      "correlation_d_x_d_y" double precision,
      CONSTRAINT "PK_6cd4a1ab08374ab6195916fb672" PRIMARY KEY ("solution_id"))`);
    await runner.query(`CREATE INDEX "IDX_8e8a7ea6a4214579f1524fa9f6" ON "solution_eop"  ("mjd", "solution_id") `);
    await runner.query(
      `ALTER TABLE "solution_content" ADD CONSTRAINT "FK_6bdd23632959919a9ed9c253f8a" FOREIGN KEY ("solution_id") REFERENCES "solution"("id") ON DELETE CASCADE ON UPDATE NO ACTION`,
    );
    await runner.query(
      `ALTER TABLE "solution_states" ADD CONSTRAINT "FK_a3510c7f0f889021c430e33acf8" FOREIGN KEY ("solution_id") REFERENCES "solution"("id") ON DELETE CASCADE ON UPDATE NO ACTION`,
    );
    await runner.query(
      `ALTER TABLE "solution_station" ADD CONSTRAINT "FK_5501406c054dade3c6ddc1fd05f" FOREIGN KEY ("solution_id") REFERENCES "solution"("id") ON DELETE CASCADE ON UPDATE NO ACTION`,
    );
    await runner.query(
      `ALTER TABLE "solution_baseline" ADD CONSTRAINT "FK_f251b4f1634855c5a49523bd33e" FOREIGN KEY ("solution_id") REFERENCES "solution"("id") ON DELETE CASCADE ON UPDATE NO ACTION`,
    );
    await runner.query(
      `ALTER TABLE "solution_source" ADD CONSTRAINT "FK_9e434be19fa678cd6b1e690ae64" FOREIGN KEY ("solution_id") REFERENCES "solution"("id") ON DELETE CASCADE ON UPDATE NO ACTION`,
    );
    await runner.query(
      `ALTER TABLE "solution_eop" ADD CONSTRAINT "FK_6cd4a1ab08374ab6195916fb672" FOREIGN KEY ("solution_id") REFERENCES "solution"("id") ON DELETE CASCADE ON UPDATE NO ACTION`,
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`ALTER TABLE "solution_eop" DROP CONSTRAINT "FK_6cd4a1ab08374ab6195916fb672"`);
    await runner.query(`ALTER TABLE "solution_source" DROP CONSTRAINT "FK_9e434be19fa678cd6b1e690ae64"`);
    await runner.query(`ALTER TABLE "solution_baseline" DROP CONSTRAINT "FK_f251b4f1634855c5a49523bd33e"`);
    await runner.query(`ALTER TABLE "solution_station" DROP CONSTRAINT "FK_5501406c054dade3c6ddc1fd05f"`);
    await runner.query(`ALTER TABLE "solution_states" DROP CONSTRAINT "FK_a3510c7f0f889021c430e33acf8"`);
    await runner.query(`ALTER TABLE "solution_content" DROP CONSTRAINT "FK_6bdd23632959919a9ed9c253f8a"`);
    await runner.query(`DROP INDEX "public"."IDX_8e8a7ea6a4214579f1524fa9f6"`);
    await runner.query(`DROP TABLE "solution_eop"`);
    await runner.query(`DROP INDEX "public"."IDX_4366f1381b4925a88847881581"`);
    await runner.query(`DROP INDEX "public"."IDX_cc5be20ad2ac0c5e154fec4a09"`);
    await runner.query(`DROP TABLE "solution_source"`);
    await runner.query(`DROP INDEX "public"."IDX_6a794d32f4e51b0687d2848aca"`);
    await runner.query(`DROP TABLE "solution_baseline"`);
    await runner.query(`DROP INDEX "public"."IDX_0e383ede16862e64a3ecd654b4"`);
    await runner.query(`DROP TABLE "solution_station"`);
    await runner.query(`DROP INDEX "public"."IDX_a4e269eada7e60137825d25392"`);
    await runner.query(`DROP TABLE "solution_states"`);
    await runner.query(`DROP TABLE "solution_content"`);
    await runner.query(`DROP INDEX "public"."IDX_62919c728cc50f1ff3159c66dc"`);
    await runner.query(`DROP INDEX "public"."IDX_b42d428de03b67cf39daf109b1"`);
    await runner.query(`DROP INDEX "public"."IDX_02ec8f48222f1a631e0f2fbc3d"`);
    await runner.query(`DROP INDEX "public"."IDX_64fb320e2781b3ed9fbb94a19c"`);
    await runner.query(`DROP INDEX "public"."IDX_626ed00e51822f930b0bd0341b"`);
    await runner.query(`DROP INDEX "public"."IDX_87f003b2d03bb11156ecd7987d"`);
    await runner.query(`DROP TABLE "solution"`);
    await runner.query(`DROP INDEX "public"."IDX_3c863a2dba8474d810ec259bec"`);
    await runner.query(`DROP TABLE "noise_model"`);
    await runner.query(`DROP INDEX "public"."IDX_ec3d0a32704b2bc9745ce67a1a"`);
    await runner.query(`DROP TABLE "reference_series"`);
  }
}
