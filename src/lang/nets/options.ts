export interface NetOptions {
  /** The id or the name of the net to read, in a PNML file that holds several. */
  readonly net?: string;
}
