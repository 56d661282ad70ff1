// Building elements. Text only ever enters the page as text.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value)
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value)
  }
  return put(element, children)
}

export function put(element, ...children) {
  element.replaceChildren(...children.flat(4).filter((child) => child || child === 0))
  return element
}

/** `h("p.small.muted", attributes, ...children)` */
export function h(selector, attributes, ...children) {
  const [tag, ...classes] = selector.split(".")
  const element = fill(document.createElement(tag), attributes, children)
  element.classList.add(...classes.filter(Boolean))
  return element
}

export const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children)

function shared(element, share) {
  element.style.setProperty("--share", share)
  return element
}

/** Cards side by side, or one above another. Each is [share of the room, card]; `share` is the row's own. */
export const row = (share, cards, kind = "row") =>
  shared(
    h(
      `div.${kind}`,
      {},
      cards.map(([part, card]) => shared(card, part)),
    ),
    share,
  )

const ICONS = {
  download: "M10 3v10m-4-4 4 4 4-4M4 16.5h12",
  fill: "M3.5 8V3.5H8m4 0h4.5V8m0 4v4.5H12m-4 0H3.5V12",
  close: "M5 5l10 10M15 5 5 15",
  equations: "M15 6V4H5l5.5 6L5 16h10v-2",
  present: "M2.5 4h15v9.5h-15zM10 13.5V17m-3.5 0h7",
  theme: "M16.5 11.5A6.8 6.8 0 0 1 8.5 3.5a6.8 6.8 0 1 0 8 8z",
  unzoom: "M8.5 3a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11zM12.5 12.5 17 17M6 8.5h5",
}

export const iconButton = (icon, label, onclick) =>
  h(
    "button.icon",
    { "aria-label": label, "data-tip": label, onclick },
    svg("svg", { viewBox: "0 0 20 20" }, svg("path", { d: ICONS[icon] })),
  )

export function dialog(title, ...content) {
  document.querySelector("dialog")?.close()
  const close = () => element.close()
  const element = h(
    "dialog",
    {
      "aria-label": title,
      onclose: () => element.remove(),
      onclick: (event) => event.target === element && close(),
    },
    h("div", {}, h("div.line", {}, h("h2", {}, title), iconButton("close", "Close", close)), content),
  )
  document.body.append(element)
  element.showModal()
  return element
}

/** With a real minus sign, and never a negative zero. */
export function fixed(value, digits = 4) {
  if (value === null || value === undefined) return "–"
  return value
    .toFixed(digits)
    .replace(/^-(?=[0.]*$)/, "")
    .replace("-", "−")
}

/** Four decimals, or two significant digits of a value that those would hide. */
export function figure(value) {
  const size = Math.abs(value)
  return size >= 1e-7 && size < 1e-3 ? fixed(value, Math.ceil(-Math.log10(size)) + 1) : fixed(value)
}

export const short = (value) => `${Number(value.toPrecision(3))}`.replace("-", "−")
export const whole = (value) => value.toLocaleString("en")
export const counted = (count, noun) => `${whole(count)} ${noun}${count === 1 ? "" : "s"}`
export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1)
