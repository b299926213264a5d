import type { VNode } from "preact";

const PATHS = {
  alert: "M12 8v5m0 3.5v.01M21 12a9 9 0 1 1-18 0 9 9 0 0 1 18 0",
  back: "M19 12H5m6-6-6 6 6 6",
  check: "m5 12.5 4.5 4.5L19 7.5",
  close: "m6 6 12 12M18 6 6 18",
  copy: "M9 9h11v11H9zM5 15H4V4h11v1",
  cut: "M8.5 8.5 20 19M8.5 15.5 20 5M9 6.5a2.7 2.7 0 1 1-5.4 0 2.7 2.7 0 0 1 5.4 0m0 11a2.7 2.7 0 1 1-5.4 0 2.7 2.7 0 0 1 5.4 0",
  download: "M12 4v11m-5-4 5 5 5-5M5 20h14",
  file: "M6 3h8l5 5v13H6zM14 3v5h5M9.5 13h6m-6 4h4",
  forward: "M5 12h14m-6-6 6 6-6 6",
  join: "M12 20V9m-5 5 5-5 5 5M5 4h14",
  library: "M4 4h4v16H4zM8 7h4v13H8zm6 0 3.7-1L21 19l-3.7 1z",
  link: "m9.5 14.5 5-5M11 6.5l1.5-1.5a4.5 4.5 0 0 1 6.5 6.5L17.5 13M13 17.5 11.5 19A4.5 4.5 0 0 1 5 12.5L6.5 11",
  menu: "M4 7h16M4 12h16M4 17h10",
  model: "M12 3c.8 5.5 3.5 8.2 9 9-5.5.8-8.2 3.5-9 9-.8-5.5-3.5-8.2-9-9 5.5-.8 8.2-3.5 9-9",
  moon: "M20 14.5A8.5 8.5 0 0 1 9.5 4 8.5 8.5 0 1 0 20 14.5",
  outside: "M8 16 17 7M9 7h8v8",
  plus: "M12 5v14M5 12h14",
  quote: "M10 12H4V6h6v6c0 3.5-1.5 5.5-4.5 6.5M20 12h-6V6h6v6c0 3.5-1.5 5.5-4.5 6.5",
  retry: "M4 5v5h5M4.5 10A8 8 0 1 1 5 16",
  search: "m16 16 5 5M18 11a7 7 0 1 1-14 0 7 7 0 0 1 14 0",
  send: "M12 19V5m-6 6 6-6 6 6",
  stop: "M7 7h10v10H7z",
  sun: "M16 12a4 4 0 1 1-8 0 4 4 0 0 1 8 0M12 2.5v2m0 15v2M2.5 12h2m15 0h2M5.3 5.3l1.4 1.4m10.6 10.6 1.4 1.4m0-13.4-1.4 1.4M6.7 17.3l-1.4 1.4",
  trash: "M4 7h16M9 7V4h6v3M6.5 7l1 13h9l1-13",
  upload: "M12 16V5M7 9l5-5 5 5M5 20h14",
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): VNode {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

/** A closing quotation mark with a raven's beak. */
export function Raven(): VNode {
  return (
    <svg class="raven" viewBox="0 0 32 32" aria-hidden="true">
      <path d="M13 3c3.4 0 6.2 1.6 7.7 4.2 4.3.2 7.8 1.7 9.8 5.3l-8.7 1.4C21 21.5 15.5 27.3 6.5 29.5l-1.3-2.7c3.6-1.6 6-3.8 6.9-6.4A8.7 8.7 0 0 1 13 3Z" />
      <circle cx="15" cy="9.9" r="1.6" />
    </svg>
  );
}
