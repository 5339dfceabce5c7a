import { EventDescriber, eventText } from './event-describer.js';

/** Writes a line for every event, by default to the console. */
export class DiagnosticParserListener extends EventDescriber {
  constructor(write: (line: string) => void = console.log) {
    super((event) => {
      write(eventText(event));
    });
  }
}
