// The shapes of what Python sends.

export type Value = number | string | boolean | null | (number | string)[]
export type Values = Record<string, Value>

/** The parameters of `bicolor.Lab` that the scripts read by name. */
export type Settings = Values &
  Record<"K" | "L" | "m" | "step" | "small_step" | "colours" | "pins" | "exact_M", number> &
  Record<"view" | "ensemble" | "method" | "thresholds" | "dynamics" | "theme", string> &
  Record<"present" | "compared" | "large_K", boolean> & { pin: number[]; overlays: string[] }

/** One parameter, as `settings.py` declares it. */
export type Declared = {
  kind: "number" | "choice" | "list" | "switch" | "pin"
  default: Value
  label: string
  doc: string
  low: number
  high: number
  integer: boolean
  allowed: string
  options: Record<string, string>
  aliases?: Record<string, string>
}

/** A node of a layout from `views/parts.py`. */
export type Part = {
  kind: string
  name: string
  parts: Part[]
  label?: string
  hint?: string
  classes?: string
  share?: number
  tall?: number
  range?: [number, number]
  step?: number
  when?: Record<string, Value[]>
  set?: Values
  send?: Command
}

export type Layout = Record<"controls" | "screen" | "more", Part[]>
export type Command = { kind: string; [detail: string]: unknown }

export type Schema = {
  settings: Record<string, Declared>
  degrees: Record<string, Declared>
  always: string[]
  tabs: [title: string, views: string[]][]
  layouts: Record<string, Layout>
}

export type Lesson = Record<"title" | "text" | "about_runs", string> &
  Record<"settings" | "full", Values> & { number: number; waits: [string, string] }

export type Extent = Record<"low" | "high" | "step" | "L_s" | "sigma" | "s", number>

export type Constants = {
  version: string
  extents: Record<string, Record<number, Extent>>
  phases: Record<string, string> // each with its sentence
  most_upload: number
  piece: number
  palettes: Record<string, Record<string, string>>
  symbols: Record<string, string>
  terms: Record<string, [pattern: string, meaning: string]>
  equations: Record<string, string[][]>
  paper: Record<"title" | "doi" | "citation", string>
  tour: Lesson[]
  figures: Lesson[]
}

export type Band = { from: number; to: number | null; phase: string }

export type PhaseRow = {
  K: number
  family: string
  named: Record<string, Record<string, number>> // the thresholds, by method
  spans: Record<string, Band[]>
  stable?: { low: number; high: number }
}

export type Status = { text: string; action: string; progress: number | null; compiling?: boolean }
export type Place = { K: number; L: number; family: string }
