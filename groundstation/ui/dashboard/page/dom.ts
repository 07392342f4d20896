// Everything that is shown goes in as text, never as markup.

export const byId = <Kind extends HTMLElement = HTMLElement>(id: string): Kind => document.getElementById(id) as Kind;

/** Leaves the page alone if nothing has changed, which keeps layout cheap and screen readers quiet. */
export function setText(element: HTMLElement, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

export function setAttribute(element: HTMLElement, name: string, value: string | boolean): void {
  if (element.getAttribute(name) !== String(value)) element.setAttribute(name, String(value));
}

/** Unlike `disabled`, this does not take the keyboard's focus away. */
export const setUsable = (id: string, isUsable: boolean): void => setAttribute(byId(id), "aria-disabled", !isUsable);

export function onClick(id: string, act: () => unknown): void {
  byId(id).addEventListener("click", () => byId(id).getAttribute("aria-disabled") !== "true" && act());
}

export function onSubmit(id: string, act: () => unknown): void {
  byId(id).addEventListener("submit", (event) => {
    event.preventDefault();
    act();
  });
}

export const sleep = (milliseconds: number): Promise<void> => new Promise((resume) => setTimeout(resume, milliseconds));
