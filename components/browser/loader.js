// Runs the page's modules from their texts, which come with the page or later over its socket.
// So they need no route of their own, and work from a file too.
{
  const boot = JSON.parse(document.getElementById("boot").textContent)
  const urls = new Map()
  const resolve = (relative, from) => new URL(relative, `file:///${from}`).pathname.slice(1)
  const urlOf = (path) => {
    if (!urls.has(path)) {
      const link = (_, relative) => `from "${urlOf(resolve(relative, path))}"`
      const text = boot.scripts[path].replace(/\bfrom "(\.[^"]+)"/g, link)
      const named = `${text}\n//# sourceURL=${path}`
      urls.set(path, URL.createObjectURL(new Blob([named], { type: "text/javascript" })))
    }
    return urls.get(path)
  }
  window.bicolor = { boot, load: (path) => import(urlOf(path)) }
  window.bicolor.load("shell/main.js")
}
