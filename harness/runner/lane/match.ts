import type { Ending } from "../../referee/ending.ts";
import type { Ledger } from "../../referee/ledger.ts";
import type { Referee } from "../../referee/referee.ts";
import type { Briefing, Greeting } from "../../solver/briefing.ts";
import type { FromLane } from "../messages.ts";

/** One run, ready for a solver to take its seat. */
export interface Match {
  greeting: Greeting;
  briefing: Briefing;
  ledger: Ledger;
  createReferee(onEnd: (ending: Ending) => void): Referee;
  /** Closes the record and hands it to the host. */
  conclude(ending: Ending): void;
  tell(message: FromLane): void;
}
