// A month unattended. SOAK_DAYS and SOAK_SEED choose another run.
import '../support/native-source.js';

export default async function soak(folder) {
  // Loaded only now, because it needs the hook above to read TypeScript.
  const { runSoak } = await import('./soak/run.js');
  const { showVerdicts } = await import('./soak/verdicts.js');
  const { SOAK_DAYS = 30, SOAK_SEED = 1 } = process.env;
  showVerdicts(await runSoak(folder, Number(SOAK_DAYS), Number(SOAK_SEED)));
}
