// Light or dark: the system's choice until the user makes one.

const KEY = "contractum-theme";

function apply(theme: string | null): void {
  const isDark = theme ? theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  document.documentElement.classList.toggle("dark", isDark);
}

export function restoreTheme(): void {
  try {
    apply(localStorage.getItem(KEY));
  } catch {
    apply(null);
  }
}

export function toggleTheme(): void {
  const theme = document.documentElement.classList.contains("dark") ? "light" : "dark";
  apply(theme);
  try {
    localStorage.setItem(KEY, theme);
  } catch {
    // Storage is full or forbidden, so the choice lasts for this visit only.
  }
}
