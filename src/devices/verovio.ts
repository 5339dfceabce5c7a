import { startToolkit, type Toolkit, type Verovio } from '../writers/svg.js';
import { loadOptional } from './optional.js';

export async function loadVerovio(): Promise<Toolkit> {
  return startToolkit(loadOptional('verovio', 'SVG') as Verovio);
}
