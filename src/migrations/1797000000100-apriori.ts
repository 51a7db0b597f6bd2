import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Apriori1797000000100 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`CREATE TABLE "apriori_product" (
      "id" text NOT NULL,
      "owner_id" text NOT NULL,
      "published" boolean NOT NULL DEFAULT false,
      "created_at" TIMESTAMP(3) WITH TIME ZONE NOT NULL,
      "content_hash" text NOT NULL,
      "kind" text NOT NULL,
      "format" text NOT NULL,
      "edition" text NOT NULL,
      "file_name" text NOT NULL,
      "size_bytes" integer NOT NULL,
      "entries" integer NOT NULL,
      "preference" jsonb NOT NULL,
      "starts_at" TIMESTAMP(3) WITH TIME ZONE,
      "ends_at" TIMESTAMP(3) WITH TIME ZONE,
      "shared" boolean NOT NULL,
      "preferred" boolean NOT NULL DEFAULT false,
      "content" bytea NOT NULL,
      CONSTRAINT "PK_46486f2412736c44c07af9dcdae" PRIMARY KEY ("id"))`);
    await runner.query(`CREATE INDEX "IDX_cd29005a8ff9995f82e1e2793e" ON "apriori_product"  ("kind", "ends_at") `);
    await runner.query(`CREATE INDEX "IDX_6a275ae7ce6a4e9ce29cbe8868" ON "apriori_product"  ("content_hash") `);
    await runner.query(`CREATE INDEX "IDX_4b9f665365d031a836e2572135" ON "apriori_product"  ("created_at", "id") `);
    await runner.query(`CREATE TABLE "apriori_download" (
      "url" text NOT NULL,
      "product_id" text NOT NULL,
      "etag" text,
      "last_modified" text,
      CONSTRAINT "PK_3116d6aacdb477b87579ca03729" PRIMARY KEY ("url"))`);
    await runner.query(
      `ALTER TABLE "apriori_download" ADD CONSTRAINT "FK_f1be306a80722097264af777cdd" FOREIGN KEY ("product_id") REFERENCES "apriori_product"("id") ON DELETE CASCADE ON UPDATE NO ACTION`,
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`ALTER TABLE "apriori_download" DROP CONSTRAINT "FK_f1be306a80722097264af777cdd"`);
    await runner.query(`DROP TABLE "apriori_download"`);
    await runner.query(`DROP INDEX "public"."IDX_4b9f665365d031a836e2572135"`);
    await runner.query(`DROP INDEX "public"."IDX_6a275ae7ce6a4e9ce29cbe8868"`);
    await runner.query(`DROP INDEX "public"."IDX_cd29005a8ff9995f82e1e2793e"`);
    await runner.query(`DROP TABLE "apriori_product"`);
  }
}
