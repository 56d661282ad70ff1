// Panel's file input sends a file in one message. One that is too large for that goes from here, in pieces.

import { send } from "../core/python"
import { listen, under } from "../core/root"
import { constants, notify } from "../core/store"

const base64 = (blob: Blob) =>
  new Promise<string>((resolve, reject) => {
    const reader = new FileReader()
    reader.onload = () => resolve(`${reader.result}`.split(",")[1] ?? "")
    reader.onerror = () => reject(reader.error)
    reader.readAsDataURL(blob)
  })

async function inPieces(what: string, files: File[]) {
  for (const file of files) {
    for (let start = 0; start === 0 || start < file.size; start += constants.piece) {
      const data = await base64(file.slice(start, start + constants.piece))
      send({ kind: "piece", name: file.name, data, first: file === files[0] && start === 0 })
    }
  }
  send({ kind: "open", what })
}

export function guardUploads() {
  listen("input", (event) => {
    const [input, what] = [under<HTMLInputElement>(event, "[type=file]"), under(event, ".pane")?.dataset.name]
    const files = [...(input?.files ?? [])]
    const size = files.reduce((sum, file) => sum + file.size, 0)
    if (!(input && what?.startsWith("open ")) || size <= constants.piece) return
    input.value = "" // before Panel hears of the change
    if (size > constants.most_upload) send({ kind: "refuse", name: files[0].name })
    else
      inPieces(what.slice(5), files).catch((error) =>
        notify(`${files[0].name} could not be read: ${error.message}`),
      )
  })
}
