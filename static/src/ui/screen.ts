import { signal } from "@preact/signals";

/** The width at which the style sheets turn to one column. */
const narrow = matchMedia("(max-width: 639px)");

export const isPhone = signal(narrow.matches);

narrow.addEventListener("change", () => {
  isPhone.value = narrow.matches;
});

/** Whether the address asks for the small screen that stands in another site's page. */
export const isEmbedded = signal(false);

/** Whether the page's address works on this computer alone. */
export const isOnThisComputer = /^(localhost|127\.[\d.]+|\[::1\])$/.test(location.hostname);
