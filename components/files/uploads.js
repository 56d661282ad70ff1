// Sends a user's files to the server, in chunks that its socket accepts.

import { constants, notify, update } from "../browser/store.js"
import { send } from "../browser/wire.js"
import { button } from "../widgets/controls.js"
import { h } from "../widgets/dom.js"

const CHUNK = 600_000 // bytes
let sending = Promise.resolve()

const base64 = (blob) =>
  new Promise((resolve, reject) => {
    const reader = new FileReader()
    reader.onload = () => resolve(reader.result.split(",")[1] ?? "")
    reader.onerror = () => reject(reader.error)
    reader.readAsDataURL(blob)
  })

async function upload(what, files) {
  if (files.reduce((sum, file) => sum + file.size, 0) > constants.most_upload) {
    return notify(
      `${files[0].name} is too large. This server takes files of up to ${constants.most_upload / 1e6} MB, which may be gzipped.`,
    )
  }
  update({ notice: "", selected: 0 })
  for (const file of files) {
    for (let start = 0; start === 0 || start < file.size; start += CHUNK) {
      const data = await base64(file.slice(start, start + CHUNK))
      send("chunk", { name: file.name, data, first: file === files[0] && start === 0 })
    }
  }
  send("open", { what })
}

/** `what` names one of the server's openers. */
export function uploadButton(label, what, kind = "") {
  const input = h(`input.open_${what}`, {
    type: "file",
    hidden: true,
    multiple: what === "hypergraph",
    onchange: () => {
      const files = [...input.files]
      input.value = "" // so that the same file can be opened again
      if (!files.length) return
      sending = sending
        .then(() => upload(what, files))
        .catch((error) => notify(`${files[0].name} could not be read: ${error.message}`))
    },
  })
  return h(
    "div.buttons",
    {},
    button(label, () => input.click(), kind),
    input,
  )
}
