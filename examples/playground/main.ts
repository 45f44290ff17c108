import { mountEditor } from "./editor/panel.js";
import { mountFrontier } from "./frontier/panel.js";
import { mountMembrane } from "./membrane/panel.js";
import { mountModel } from "./model/panel.js";
import { mountPlane } from "./plane/panel.js";

mountMembrane();
mountPlane();
mountFrontier();
mountModel();
// Last, so that a link to a model scrolls a page that has its full height.
mountEditor();
