// Light or dark. The page follows the system until the reader chooses, and then keeps that choice.

const THEME_KEY = "rungs-theme";
const rootStyle = document.documentElement.style;

export function toggleTheme() {
  const { colorScheme } = rootStyle;
  const isDark = colorScheme ? colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  rootStyle.colorScheme = isDark ? "light" : "dark";
  withStorage((storage) => storage.setItem(THEME_KEY, rootStyle.colorScheme));
}

/** @param {(storage: Storage) => void} use */
function withStorage(use) {
  try {
    use(localStorage);
  } catch {
    // A page in a sandbox has no storage, and then the choice lasts only until it is closed.
  }
}

withStorage((storage) => {
  rootStyle.colorScheme = storage.getItem(THEME_KEY) ?? "";
});
