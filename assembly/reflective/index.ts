export { improveOnPath, takePathStep, walkPath } from "./path";
export { centralStart, incompatibility, moveInside, randomStart, scaledSigns, scaleModel } from "./scaling";
