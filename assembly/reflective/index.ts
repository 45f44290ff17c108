export { improveOnPath, takePathStep, walkPath } from "./path";
export { centralStart, incompatibility, moveInside, scaledSigns, scaleModel } from "./scaling";
export { chooseStepLengths, takeGradientSteps } from "./gradient";
