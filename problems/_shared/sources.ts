export const PAPER = "Nesterova and Skokov (1994)";
export const RECONSTRUCTED = `${PAPER}, reconstructed from its description in words`;
export const LUKSAN_VLCEK = "Lukšan and Vlček's nonsmooth test set (TEST19)";
export const HAARALA = "Haarala's large-scale nonsmooth test set";
export const OWN = "Our own";
