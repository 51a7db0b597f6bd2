// A user's program. It is compiled against the installed package, and run.
import * as kalvi from 'kalvi';

const products = new kalvi.ProductSet();
const network: kalvi.SimulationOptions = { stationCount: 5, sourceCount: 40, scanIntervalS: 900 };
const days = kalvi.simulateCampaign(products, network, 3);
const results: kalvi.SolveResult[] = days.map(({ session }) =>
  kalvi.solveSession(kalvi.readSession(Buffer.from(kalvi.writeNgs(session))), products, { estimator: 'kalman' }),
);
const files = results.map(({ normalEquations }) => Buffer.from(kalvi.writeSinex(normalEquations)));
const frame: kalvi.Frame = kalvi.stackEquations(files.map((file) => kalvi.importSinex(file).equations));

try {
  // @ts-expect-error A misspelt option is caught by the compiler, and again when the program runs.
  kalvi.planSolve(days[0].session, products, { estimater: 'kalman' });
} catch (error) {
  if (!(error instanceof kalvi.InputError)) throw error;
  console.log(`${frame.sessions} sessions, ${frame.stations.length} stations, ${error.code}`);
}
