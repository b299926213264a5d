import { selectAll } from "css-select";
import { type AnyNode, Element, Text } from "domhandler";
import { appendChild, prependChild } from "domutils";
import { hide, lineOf } from "../../markup/dom.ts";
import { FOLD_END, markLead, TAB } from "./outline.ts";

/** ARIA's roles, and the classes of MkDocs and Sphinx, which have none. */
const LABELS = "[role=tab], .tabbed-labels > label, .tabbed-set > label, .sd-tab-label";
const PANELS = "[role=tabpanel], .tabbed-block, .tabbed-set > label + .tabbed-content, .sd-tab-content";
const SAME_SET = 3;

/** The nearest few elements around a node. A set of tabs holds its labels and its panels within those. */
function around(node: AnyNode, depth = SAME_SET): AnyNode[] {
  return node.parent && depth > 0 ? [node.parent, ...around(node.parent, depth - 1)] : [];
}

/** Moves each tab's label to the top of its panel. */
export function labelTabs(content: AnyNode): void {
  const waiting = new Map<AnyNode, Element[]>();
  const taken = new Set<Element>();
  const labels = new Set(selectAll<AnyNode, Element>(LABELS, content));
  for (const element of selectAll<AnyNode, Element>(`${LABELS}, ${PANELS}`, content)) {
    if (labels.has(element)) {
      for (const set of around(element)) (waiting.get(set) ?? waiting.set(set, []).get(set)!).push(element);
      continue;
    }
    const queue =
      around(element)
        .map((set) => waiting.get(set))
        .find(Boolean) ?? [];
    let label = queue.shift();
    while (label && taken.has(label)) label = queue.shift();
    if (!label) continue;
    taken.add(label);
    prependChild(element, new Element("p", {}, [new Text(markLead(TAB, lineOf(label)))]));
    appendChild(element, new Element("p", {}, [new Text(FOLD_END)]));
    hide(label);
  }
}
