/** Light or dark. The page follows the system until the user chooses. */

/** @param {string} theme */
const apply = (theme) => document.documentElement.style.setProperty("color-scheme", theme);

/** A browser may be set to refuse all storage. @param {(storage: Storage) => void} use */
function withStorage(use) {
  try {
    use(localStorage);
  } catch {
    // Then the choice lasts until the page is loaded again.
  }
}

export const restoreTheme = () => withStorage((storage) => apply(storage.getItem("theme") ?? ""));

export function switchTheme() {
  const chosen = document.documentElement.style.getPropertyValue("color-scheme");
  const isDark = chosen ? chosen === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  const theme = isDark ? "light" : "dark";
  apply(theme);
  withStorage((storage) => storage.setItem("theme", theme));
}
