export const EXIT_DONE = 0;
/** Proved that there is no solution; for minion-check, a solution is wrong. */
export const EXIT_NO = 1;
/** Bad usage or bad input. */
export const EXIT_BAD_INPUT = 2;
/** A time or node limit came before the answer was complete. */
export const EXIT_STOPPED = 3;
/** For the classic `minion`: bad usage, bad input or a failed `-test`. */
export const EXIT_CLASSIC_FAILURE = 1;
/** A bug of ours. Node's own 1 would read as "no solution". */
export const EXIT_BUG = 70;
/** The machine, or a limit put on the command, has too little memory for the model. */
export const EXIT_NO_MEMORY = 71;
