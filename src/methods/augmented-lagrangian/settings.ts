import type { AugmentedLagrangianSettings } from "../../types.js";

export type Settings = Required<AugmentedLagrangianSettings>;

/** The paper's, where it names one; docs/methods/augmented-lagrangian.md gives the reasons for the rest. */
const DEFAULTS: Settings = {
  control: "constraint-change",
  initialAugmentation: 1,
  desiredRate: 0.1,
  stallRatio: 0.01,
  minimumAccuracy: 0.5,
  stepRule: "exact",
  strategy: "more-toraldo",
  rosen: 1,
  preconditioner: "auto",
  polish: true,
};

export function withDefaults(given: AugmentedLagrangianSettings = {}): Settings {
  return { ...DEFAULTS, ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)) };
}
