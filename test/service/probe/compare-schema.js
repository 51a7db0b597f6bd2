// Prints the statements by which the tables of the database at the given address differ from the entities.
import { connectDatabase, schemaDifferences } from '../../../dist/platform/database/data-source.js';

const database = await connectDatabase(process.argv[2]);
console.log(JSON.stringify((await schemaDifferences(database)).up));
await database.destroy();
