import { find } from "./dom.ts";

/** A narrow window has room for the result and one other pane, which these buttons open and close. */
export function connectDrawer(): void {
  const buttons = find("drawer", HTMLFieldSetElement).querySelectorAll("button");
  for (const button of buttons) {
    button.addEventListener("click", () => {
      const opens = button.ariaPressed !== "true";
      for (const other of buttons) other.ariaPressed = String(opens && other === button);
      document.body.dataset.drawer = opens ? button.value : "";
    });
  }
}
