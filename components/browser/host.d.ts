// What the scripts take from outside: Panel's handles on the component, and the parts of BokehJS in use.

/** The bundle is the body of Panel's `render(host)`, so each lab has its own copy of every module. */
declare const host: {
  el: HTMLElement
  model: {
    [setting: string]: unknown
    page: boolean
    /** As JSON. The offline lesson has no Python, and holds the messages that Python would have sent. */
    esm_constants: { constants: string; schema: string; lesson?: string }
    panes: BokehModel[]
    get_child(name: "panes"): (HTMLElement | undefined)[]
    document: BokehDocument
    on(name: string | string[], listener: (message: string) => void): void
    send_msg(message: object): void
  }
  data: BokehModel
  view: { on_child_render(name: "panes", listener: () => void): void; update_layout(): void }
}

interface BokehModel {
  tags: string[]
  setv(values: object): void
}

interface BokehView {
  has_finished(): boolean
  export(kind: "svg", hidpi: boolean): { ctx: { get_serialized_svg(): string } }
}

interface BokehViews extends Iterable<{ model: { document: BokehDocument } }> {
  clear(): void
}

interface BokehDocument {
  add_root(model: BokehModel): void
  remove_root(model: BokehModel): void
  on_event(name: string, listener: () => void): void
}

declare const Bokeh: {
  Models: Record<string, new (values?: object) => BokehModel>
  documents: BokehDocument[]
  index: { delete(view: object): void }
  require(name: "document"): { Document: new () => BokehDocument }
  embed: {
    add_document_standalone(
      document: BokehDocument,
      fallback: HTMLElement,
      homes: HTMLElement[],
    ): Promise<{ get(model: BokehModel): BokehView | null }>
    add_document_from_session(address: string, token: string, home: HTMLElement): Promise<BokehViews>
  }
}

declare module "*.css" {
  const text: string
  export default text
}
