export interface Options {
  fraction: number;
  warmStart: boolean;
}
