// Connects a whole page to its server, and again whenever the connection drops. The new lab replaces the old.

const trouble = document.getElementById("link-state") as HTMLElement
const say = (text: string) => Object.assign(trouble, { textContent: text, hidden: !text })
const tokenIn = (page: Document) => JSON.parse(page.getElementById("session")?.textContent ?? "{}").token

let last: { views: BokehViews; document: BokehDocument } | undefined

async function connect(token: string) {
  const address = `${location.origin.replace("http", "ws")}${location.pathname.replace(/\/+$/, "")}/ws`
  // Another process gives its models the same ids, and Panel would find the old lab by them.
  for (const view of last?.views ?? []) Bokeh.index.delete(view)
  let views: BokehViews
  try {
    views = await Bokeh.embed.add_document_from_session(
      address,
      token,
      document.getElementById("roots") as HTMLElement,
    )
  } catch {
    say(
      `The server sent this page, but refuses its live connection. Whoever runs it should add “--origin ${location.host}” ` +
        `to bicolor serve, or “--allow-websocket-origin ${location.host}” to panel serve. A proxy must pass websockets on.`,
    )
    return
  }
  say("")
  if (last) {
    last.views.clear()
    Bokeh.documents.splice(Bokeh.documents.indexOf(last.document), 1)
  }
  const [{ model }] = views
  last = { views, document: model.document }
  await new Promise<void>((lost) => model.document.on_event("connection_lost", lost))
  say("The connection to the server is lost. The curves on this page still work, and it will reconnect.")
  return true
}

/** Each try takes a new session from a new copy of the page. A random wait keeps a class from coming at once. */
async function stayConnected() {
  let token = tokenIn(document)
  for (let tries = 0; ; tries += 1) {
    if (token && (await connect(token))) tries = 0
    await new Promise((wake) => setTimeout(wake, Math.min(300 * 2 ** tries, 4000) * (0.5 + Math.random())))
    const answer = await fetch(location.href, { cache: "no-store" }).catch(() => null)
    const copy = new DOMParser().parseFromString(answer?.ok ? await answer.text() : "", "text/html")
    token = tokenIn(copy)
    if (copy.querySelector("[type=password]")) location.reload()
    if (copy.querySelector(".full")) say("The lab is full. This page will keep trying.")
  }
}

stayConnected()
