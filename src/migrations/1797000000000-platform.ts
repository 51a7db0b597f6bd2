import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Platform1797000000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`CREATE TABLE "api_key" (
      "id" text NOT NULL,
      "name" text NOT NULL,
      "role" text NOT NULL,
      "owner_id" text NOT NULL,
      "hash" text NOT NULL,
      "created_at" TIMESTAMP(3) WITH TIME ZONE NOT NULL,
      "revoked_at" TIMESTAMP(3) WITH TIME ZONE,
      CONSTRAINT "PK_b1bd840641b8acbaad89c3d8d11" PRIMARY KEY ("id"))`);
    await runner.query(`CREATE UNIQUE INDEX "IDX_45e0aa2a880b928326a05a2888" ON "api_key"  ("hash") `);
    await runner.query(`CREATE TABLE "resource_link" (
      "kind" text NOT NULL,
      "id" text NOT NULL,
      "target_kind" text NOT NULL,
      "target_id" text NOT NULL,
      "relation" text NOT NULL,
      CONSTRAINT "PK_792d43f001bc618546c614f6869" PRIMARY KEY ("kind", "id", "target_kind", "target_id"))`);
    await runner.query(
      `CREATE INDEX "IDX_f0d1e3b0f5124a43f7ac10a170" ON "resource_link"  ("target_kind", "target_id") `,
    );
    await runner.query(`CREATE TABLE "job" (
      "id" text NOT NULL,
      "owner_id" text NOT NULL,
      "published" boolean NOT NULL DEFAULT false,
      "created_at" TIMESTAMP(3) WITH TIME ZONE NOT NULL,
      "type" text NOT NULL,
      "request" jsonb NOT NULL,
      "owner_role" text NOT NULL,
      "priority" text NOT NULL,
      "given_priority" text,
      "publish_results" boolean NOT NULL,
      "idempotency_key" text,
      "status" text NOT NULL,
      "phase" text NOT NULL,
      "progress" double precision NOT NULL DEFAULT '0',
      "stage" text,
      "attempts" integer NOT NULL DEFAULT '0',
      "faults" integer NOT NULL DEFAULT '0',
      "deadline" TIMESTAMP WITH TIME ZONE,
      "result" jsonb,
      "error" jsonb,
      "parent_id" text,
      "position" integer,
      "children_total" integer,
      "children_finished" integer NOT NULL DEFAULT '0',
      "children_failed" integer NOT NULL DEFAULT '0',
      "started_at" TIMESTAMP(3) WITH TIME ZONE,
      "finished_at" TIMESTAMP(3) WITH TIME ZONE,
      CONSTRAINT "PK_98ab1c14ff8d1cf80d18703b92f" PRIMARY KEY ("id"))`);
    await runner.query(
      `CREATE UNIQUE INDEX "IDX_5efd3948dfd8a98ec41baad658" ON "job"  ("owner_id", "idempotency_key") `,
    );
    await runner.query(`CREATE INDEX "IDX_79d70bc71075d70b0a7a8b725c" ON "job"  ("parent_id", "position") `);
    await runner.query(`CREATE INDEX "IDX_cdd2ff7ca22bac713ec16da83d" ON "job"  ("phase") WHERE phase <> 'finished'`);
    await runner.query(`CREATE INDEX "IDX_cf3d4bfab764b41ebbceba0e94" ON "job"  ("created_at", "id") `);
    await runner.query(`CREATE TABLE "service_state" (
      "name" text NOT NULL,
      "value" text NOT NULL,
      CONSTRAINT "PK_c078f337a5c4ed9d993900ddb8d" PRIMARY KEY ("name"))`);
    await runner.query(`CREATE TABLE "session_file" (
      "content_hash" text NOT NULL,
      "bytes" bytea NOT NULL,
      CONSTRAINT "PK_1f61174123aad8122427d145aa4" PRIMARY KEY ("content_hash"))`);
    await runner.query(`CREATE TABLE "session" (
      "id" text NOT NULL,
      "owner_id" text NOT NULL,
      "published" boolean NOT NULL DEFAULT false,
      "created_at" TIMESTAMP(3) WITH TIME ZONE NOT NULL,
      "content_hash" text NOT NULL,
      "file_name" text NOT NULL,
      "size_bytes" integer NOT NULL,
      "input" jsonb NOT NULL,
      "name" text NOT NULL,
      "code" text,
      "format" text NOT NULL,
      "type" text NOT NULL,
      "simulated" boolean NOT NULL,
      "starts_at" TIMESTAMP(3) WITH TIME ZONE NOT NULL,
      "ends_at" TIMESTAMP(3) WITH TIME ZONE NOT NULL,
      "stations" text array NOT NULL,
      "source_count" integer NOT NULL,
      "scan_count" integer NOT NULL,
      "observation_count" integer NOT NULL,
      "warnings" jsonb NOT NULL,
      "parsed" bytea NOT NULL,
      "reader_version" text,
      CONSTRAINT "PK_f55da76ac1c3ac420f444d2ff11" PRIMARY KEY ("id"))`);
    await runner.query(`CREATE INDEX "IDX_3c6fa28e17c1e4f3b9c8c34acd" ON "session"  ("name") `);
    await runner.query(`CREATE INDEX "IDX_90968585b7f0be66c19a5c0eb0" ON "session"  ("starts_at", "id") `);
    await runner.query(`CREATE INDEX "IDX_79324678d18801a2626fbd0921" ON "session"  ("created_at", "id") `);
    await runner.query(
      `CREATE UNIQUE INDEX "IDX_0c10ac1f90c83a8b3a39f81c04" ON "session"  ("content_hash", "owner_id", "input") `,
    );
    await runner.query(
      `ALTER TABLE "job" ADD CONSTRAINT "FK_ce60c8acd3ad21b9e7c5858e548" FOREIGN KEY ("parent_id") REFERENCES "job"("id") ON DELETE CASCADE ON UPDATE NO ACTION`,
    );
    await runner.query(
      `ALTER TABLE "session" ADD CONSTRAINT "FK_d9ddbc12673840723387462cc3d" FOREIGN KEY ("content_hash") REFERENCES "session_file"("content_hash") ON DELETE NO ACTION ON UPDATE NO ACTION`,
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`ALTER TABLE "session" DROP CONSTRAINT "FK_d9ddbc12673840723387462cc3d"`);
    await runner.query(`ALTER TABLE "job" DROP CONSTRAINT "FK_ce60c8acd3ad21b9e7c5858e548"`);
    await runner.query(`DROP INDEX "public"."IDX_0c10ac1f90c83a8b3a39f81c04"`);
    await runner.query(`DROP INDEX "public"."IDX_79324678d18801a2626fbd0921"`);
    await runner.query(`DROP INDEX "public"."IDX_90968585b7f0be66c19a5c0eb0"`);
    await runner.query(`DROP INDEX "public"."IDX_3c6fa28e17c1e4f3b9c8c34acd"`);
    await runner.query(`DROP TABLE "session"`);
    await runner.query(`DROP TABLE "session_file"`);
    await runner.query(`DROP TABLE "service_state"`);
    await runner.query(`DROP INDEX "public"."IDX_cf3d4bfab764b41ebbceba0e94"`);
    await runner.query(`DROP INDEX "public"."IDX_cdd2ff7ca22bac713ec16da83d"`);
    await runner.query(`DROP INDEX "public"."IDX_79d70bc71075d70b0a7a8b725c"`);
    await runner.query(`DROP INDEX "public"."IDX_5efd3948dfd8a98ec41baad658"`);
    await runner.query(`DROP TABLE "job"`);
    await runner.query(`DROP INDEX "public"."IDX_f0d1e3b0f5124a43f7ac10a170"`);
    await runner.query(`DROP TABLE "resource_link"`);
    await runner.query(`DROP INDEX "public"."IDX_45e0aa2a880b928326a05a2888"`);
    await runner.query(`DROP TABLE "api_key"`);
  }
}
