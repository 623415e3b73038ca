import type { PathNode } from "../protocol.ts";
import { create, find, moveFocusWithKeys, showToast } from "./dom.ts";

const tree = find("paths", HTMLElement);
moveFocusWithKeys(tree, "button", "ArrowUp", "ArrowDown");

let shown = "";

export function showPaths(paths: readonly PathNode[]): void {
  // Most saves change the template, not the data. The tree then keeps its focus.
  const next = JSON.stringify(paths);
  if (next === shown) return;
  shown = next;
  const rows = paths.flatMap((node) => rowsOf(node, 1));
  if (rows[0]) rows[0].tabIndex = 0;
  tree.replaceChildren(...rows);
}

function rowsOf(node: PathNode, level: number): HTMLElement[] {
  const row = create(
    "button",
    { role: "treeitem", ariaLevel: String(level), tabIndex: -1, title: node.snippet, onclick: () => copy(node) },
    create("span", { className: node.name.startsWith("@") ? "name attribute" : "name" }, node.name),
    node.repeated && create("span", { className: "badge" }, "repeats"),
    create("span", { className: "example" }, node.example),
  );
  row.style.setProperty("--level", String(level - 1));
  return [row, ...node.children.flatMap((child) => rowsOf(child, level + 1))];
}

async function copy({ snippet, loop }: PathNode): Promise<void> {
  const where = loop === undefined ? [] : [" for use inside ", create("code", {}, loop)];
  const verb = await navigator.clipboard.writeText(snippet).then(
    () => "Copied ",
    () => "The browser refused to copy ",
  );
  showToast(verb, create("code", {}, snippet), ...where);
}
