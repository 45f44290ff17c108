// Moving a function's exits into functions of their own must not change what it does.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { withExitsApart } from "../../scripts/exits.js";

const folder = mkdtempSync(join(tmpdir(), "qpwasm-exits-"));
afterAll(() => rmSync(folder, { recursive: true }));

/** Makes an exit long enough to move. */
const LONG = JSON.stringify("-".repeat(100));

function outcomes(code) {
  const f = Function(`"use strict";${code};return f`)();
  return [0, 1, 2].map((a) => {
    try {
      return f.call("receiver", a, 10);
    } catch (error) {
      return error;
    }
  });
}

// All that comes before the ¶ counts as run.
test.each([
  ["the rest of a body", 1, `const c=a+b;if(!a)return c;¶const d=c*2;return [d,b,${LONG}]`],
  ["a body that ends without a return", 1, `if(!a)return;¶if(a>1)throw [b,${LONG}];`],
  ["a throw in a loop", 1, `for(const k of [1,2])if(k===a)¶throw [k,${LONG}];return b`],
  ["a throw that is caught", 1, `try{if(a)¶throw [a,${LONG}]}catch(b){return [b]}return b`],
  ["a name that hides another", 1, `if(a){const b=5;¶return [b,${LONG}]}return b`],
  ["a block that the function goes on from", 0, `const list=[];if(a){¶list.push(${LONG})}return list`],
  ["a local that changes", 0, `const read=()=>b;if(!a)return 0;¶b++;return [read(),b,${LONG}]`],
  ["a function that is used before it", 0, `if(!a)return g();¶function g(){return ${LONG}}`],
  ["a break", 0, `for(;;){¶if(a+${LONG}.length>100)break;return 1}return 2`],
  ["this", 0, `if(!a)return 0;¶return [this,${LONG}]`],
  ["arguments", 0, `if(!a)return 0;¶return [arguments[1],${LONG}]`],
])("%s gives %i exits and the same results", (_, exits, body) => {
  const marked = `function f(a,b){${body}}`;
  const [file, code] = [join(folder, "bundle.js"), marked.replace("¶", "")];
  writeFileSync(file, code);
  const changed = withExitsApart(file, (position) => position < marked.indexOf("¶"));
  expect(changed.split("function exit").length - 1).toBe(exits);
  expect(outcomes(changed)).toEqual(outcomes(code));
});
