import { mountMembrane } from "./membrane/panel.js";
import { mountModel } from "./model/panel.js";
import { mountPlane } from "./plane/panel.js";

mountMembrane();
mountPlane();
mountModel();
