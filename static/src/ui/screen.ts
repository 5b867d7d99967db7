import { signal } from "@preact/signals";

/** The width at which the style sheets turn to one column. */
const narrow = matchMedia("(max-width: 639px)");

export const isPhone = signal(narrow.matches);

narrow.addEventListener("change", () => {
  isPhone.value = narrow.matches;
});
