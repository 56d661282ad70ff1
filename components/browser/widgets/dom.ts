// Building elements. Text only ever enters the page as text.

import { root } from "../core/root"

export type Child = Node | string | number | false | null | undefined | Child[]
type Attributes = Record<string, string | number | boolean | null | undefined | ((event: Event) => unknown)>

function fill<E extends Element>(element: E, attributes: Attributes, children: Child[]) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value)
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : `${value}`)
  }
  return put(element, children)
}

/** Lists open to any depth, and what is false or missing is left out. */
export const nodesOf = (child: Child): (Node | string)[] =>
  Array.isArray(child)
    ? child.flatMap(nodesOf)
    : typeof child === "number"
      ? [`${child}`]
      : child
        ? [child]
        : []

export function put<E extends Element>(element: E, ...children: Child[]) {
  element.replaceChildren(...nodesOf(children))
  return element
}

/** `h("p.small.muted", attributes, ...children)` */
export function h(selector: string, attributes: Attributes = {}, ...children: Child[]) {
  const [tag, ...classes] = selector.split(".")
  const element = fill(document.createElement(tag), attributes, children)
  element.classList.add(...classes.filter(Boolean))
  return element
}

export const svg = (tag: string, attributes: Attributes, ...children: Child[]) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children)

const ICONS = {
  download: "M10 3v10m-4-4 4 4 4-4M4 16.5h12",
  fill: "M3.5 8V3.5H8m4 0h4.5V8m0 4v4.5H12m-4 0H3.5V12",
  close: "M5 5l10 10M15 5 5 15",
  equations: "M15 6V4H5l5.5 6L5 16h10v-2",
  present: "M2.5 4h15v9.5h-15zM10 13.5V17m-3.5 0h7",
  theme: "M16.5 11.5A6.8 6.8 0 0 1 8.5 3.5a6.8 6.8 0 1 0 8 8z",
  unzoom: "M8.5 3a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11zM12.5 12.5 17 17M6 8.5h5",
}

export const iconButton = (icon: keyof typeof ICONS, label: string, onclick: () => unknown) =>
  h(
    "button.icon",
    { "aria-label": label, "data-tip": label, onclick },
    svg("svg", { viewBox: "0 0 20 20" }, svg("path", { d: ICONS[icon] })),
  )

export function dialog(title: string, ...content: Child[]) {
  root.querySelector("dialog")?.close()
  const close = () => element.close()
  const element: HTMLDialogElement = h(
    "dialog",
    {
      "aria-label": title,
      onclose: () => element.remove(),
      onclick: (event) => event.target === element && close(),
    },
    h("div", {}, h("div.line", {}, h("h2", {}, title), iconButton("close", "Close", close)), content),
  ) as HTMLDialogElement
  root.append(element)
  element.showModal()
  return element
}

/** With a real minus sign, and never a negative zero. */
export function fixed(value: number, digits = 4) {
  if (!Number.isFinite(value)) return "–"
  return value
    .toFixed(digits)
    .replace(/^-(?=[0.]*$)/, "")
    .replace("-", "−")
}

/** Four decimals, or two significant digits of a value that those would hide. */
export function figure(value: number) {
  const size = Math.abs(value)
  return size >= 1e-7 && size < 1e-3 ? fixed(value, Math.ceil(-Math.log10(size)) + 1) : fixed(value)
}

export const short = (value: number, digits = 3) => `${Number(value.toPrecision(digits))}`.replace("-", "−")
export const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1)
