import type { PathNode } from "../protocol.ts";
import { create, find, moveFocusWithKeys, showToast } from "./dom.ts";

const tree = find("paths", HTMLElement);
moveFocusWithKeys(tree, "button", "ArrowUp", "ArrowDown");

const search = find("path-search", HTMLInputElement);
const noMatch = find("no-paths", HTMLElement);
search.addEventListener("input", drawPaths);
search.addEventListener("keydown", (event) => {
  if (event.key !== "ArrowDown") return;
  event.preventDefault();
  tree.querySelector("button")?.focus();
});

let all: readonly PathNode[] = [];

export function showPaths(paths: readonly PathNode[]): void {
  // Most saves change the template, not the data. The tree then keeps its focus.
  if (JSON.stringify(paths) === JSON.stringify(all)) return;
  all = paths;
  drawPaths();
}

function drawPaths(): void {
  const words = search.value.toLowerCase().match(/[^\s/]+/g) ?? [];
  const rows = matching(all, words).flatMap((node) => rowsOf(node, 1));
  if (rows[0]) rows[0].tabIndex = 0;
  tree.replaceChildren(...rows);
  noMatch.textContent = rows.length === 0 && words.length > 0 ? "No path has that name or value." : "";
}

/** The nodes whose path and value hold all the words, with what leads to them and what is inside them. */
function matching(nodes: readonly PathNode[], words: readonly string[]): PathNode[] {
  return nodes.flatMap((node) => {
    const unmet = words.filter((word) => !node.name.toLowerCase().includes(word));
    if (unmet.every((word) => node.example.toLowerCase().includes(word))) return [node];
    const children = matching(node.children, unmet);
    return children.length > 0 ? [{ ...node, children }] : [];
  });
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
