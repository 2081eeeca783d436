import type { SearchOptions } from "../search/options.js";

/** The switches that name a file to write, without their dashes. */
export type FileSwitch = "solsout" | "jsonsolsout" | "tableout" | "jsontableout" | "dumptreejson";

/** What a classic command line asks for. */
export interface Settings {
  /** The words of the command line, after the program's name. */
  readonly words: readonly string[];
  /** The model's file, as it was written. */
  readonly file: string;
  readonly search: SearchOptions;
  readonly files: Partial<Readonly<Record<FileSwitch, string>>>;
  /** By default, as many as the machine has room for. */
  readonly threads?: number;
  readonly findAll?: boolean;
  readonly solutionLimit?: number;
  /** Search stops on reaching this node, before examining it. */
  readonly nodeLimit?: number;
  /** On the clock of `Date.now()`. */
  readonly deadline?: number;
  readonly cpuSeconds?: number;
  readonly hideSolutions?: boolean;
  /** Print values without their labels, and no timings or summary. */
  readonly bare?: boolean;
  /** Print only the last solution. */
  readonly onlyLast?: boolean;
  readonly verbose?: boolean;
  readonly dumpTree?: boolean;
  readonly check?: boolean;
  readonly test?: boolean;
  /** Print this, and do not search. */
  readonly instead?: "model" | "domains" | "statistics";
  /** Print pairs of assignments that exclude each other: all of 0/1 variables, and those that the model asks about. */
  readonly listsMutexes?: boolean;
  readonly answersMutexQuery?: boolean;
  /** How to write down what a stopped search left. */
  readonly resume?: "whole" | "halves";
}
