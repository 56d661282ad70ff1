// The lab's own element. Its styles, keys and tips reach no further, unless the lab is the whole page.

const closing = new AbortController()

export const isPage = host.model.page
export const root = Object.assign(document.createElement("div"), { className: "lab", tabIndex: -1 })
export const backstage = Object.assign(document.createElement("div"), {
  id: "backstage",
  inert: true,
  ariaHidden: "true",
})
export const onRemoval = (cleanup: () => void) => closing.signal.addEventListener("abort", cleanup)
export const remove = () => closing.abort()

/** Hear an event anywhere in the lab, before its target does. */
export function listen<Name extends keyof WindowEventMap>(
  name: Name,
  listener: (event: WindowEventMap[Name]) => unknown,
  target: EventTarget = isPage ? window : root,
) {
  target.addEventListener(name, listener as EventListener, { capture: true, signal: closing.signal })
}

/** The innermost element under an event that matches, inside Panel's objects too. */
export const under = <E extends HTMLElement>(event: Event, selector: string) =>
  event.composedPath().find((each): each is E => each instanceof Element && each.matches(selector))
