export interface Options {
  restoration: number;
  patience: number;
}
