import type { HelloMessage, StartMessage } from "../../contract/messages.ts";
import type { Meter } from "../../referee/clock.ts";
import type { Ending } from "../../referee/ending.ts";
import type { Referee } from "../../referee/referee.ts";
import type { RunState } from "../../referee/run-state.ts";

/** One run, ready for its solver. */
export interface RunContext {
  hello: HelloMessage;
  startMessage: StartMessage;
  runState: RunState;
  createReferee(onEnd: (ending: Ending) => void, meter: Meter): Referee;
  /** Closes the record and hands it to the main thread. */
  conclude(ending: Ending): void;
}
