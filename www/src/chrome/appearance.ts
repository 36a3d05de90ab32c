// Light or dark, which is the system's choice until the user makes one; and large type for a projector.

import { store, stored } from "../storage";

const THEME = "contractum-theme";
const TYPE = "contractum-type";
const { classList } = document.documentElement;

export function restoreAppearance(): void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const applyTheme = (): boolean =>
    classList.toggle("dark", (stored(THEME) ?? (system.matches && "dark")) === "dark");
  applyTheme();
  system.addEventListener("change", applyTheme);
  classList.toggle("large", stored(TYPE) === "large");
}

export function toggleTheme(): void {
  store(THEME, classList.toggle("dark") ? "dark" : "light");
}

export function toggleLargeType(): void {
  store(TYPE, classList.toggle("large") ? "large" : null);
}
