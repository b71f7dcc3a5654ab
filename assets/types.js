// The shapes of what the server sends, and of what the scripts use of Dash and Plotly.

/** @typedef {Record<string, string>} Texts The text of each control, by key. */
/** @typedef {{ namespace: string, type: string, props: Record<string, any> }} Component */
/** @typedef {{ data: Record<string, any>[], layout: Record<string, any> }} Figure */

/**
 * @typedef {object} Panel
 * @property {string} id
 * @property {string} title
 * @property {string} blurb
 * @property {string} equation
 * @property {string} equation_label
 * @property {string} table
 * @property {string} zoom
 * @property {boolean} wide
 * @property {boolean} plot
 * @property {boolean} latex
 * @property {string | null} opens The query of a state of the main page.
 * @property {[string, string] | null} picks
 */

/**
 * @typedef {object} Page
 * @property {string} title
 * @property {string} name
 * @property {string[]} keys
 * @property {Record<string, Panel>} panels
 * @property {Component[]} presetButtons
 * @property {Texts[]} presets
 * @property {string} equation
 * @property {string} advice
 * @property {Texts} example What it opens on. It keeps these keys to itself.
 * @property {Step[]} tour
 */
/** @typedef {{ caption: string, panels: string[], query: string }} Step */

/** @typedef {{ low: number, high: number, step: number | null }} Track */
/**
 * @typedef {object} ControlParts
 * @property {"slot" | "choice" | "formula" | "slider" | "box"} kind
 * @property {Component[]} children
 * @property {boolean} folded
 * @property {boolean} [stretches] Whether its slider follows a value beyond its span.
 * @property {Record<string, Texts>} [suitedDefaults]
 */
/** @typedef {ControlParts & Track} Control */

/**
 * @typedef {object} Configuration
 * @property {string} prefix
 * @property {Record<string, Page>} pages
 * @property {Record<string, Control>} controls
 * @property {string} formulaPrefix
 * @property {string[]} zooms
 * @property {string} refit The key that tells the server that a formula is new.
 * @property {Texts} setting What a click on the map sets, beside its own two keys.
 * @property {number} mostPins
 * @property {string[]} pinColours
 * @property {Record<string, string>} dark
 * @property {string} bibtex
 */

/**
 * @typedef {object} Question
 * @property {number} id
 * @property {string} page
 * @property {Texts} texts
 * @property {Texts[]} pins
 * @property {string | null} query A link to open, in place of the texts and pins.
 * @property {number} done
 */

/**
 * @typedef {object} Verdict
 * @property {string} sentence
 * @property {string[]} notes
 * @property {[string, string][]} numbers
 * @property {[string, Texts][]} actions Advice: a button's label, and what it sets.
 */

/**
 * @typedef {object} Reply What every answer has.
 * @property {number} id
 * @property {string} page
 * @property {Texts} texts
 * @property {Texts} errors
 * @property {string[]} notices
 */
/**
 * @typedef {object} Drawing What an answer with no errors has too.
 * @property {string} query
 * @property {Texts} implied
 * @property {Texts} pinnable
 * @property {{ label: string, texts: Texts }[]} pins
 * @property {Verdict} verdict
 * @property {Record<string, Figure>} figures
 * @property {Record<string, string[][]>} grids
 * @property {Texts} captions
 * @property {Texts} tex
 * @property {Texts} about Markdown for under a picker.
 * @property {Texts} latex By panel, once its table is whole.
 * @property {Texts} labels
 * @property {[string, string, string] | null} follows A picker's key, then the name and the value
 *   of what may change with it.
 * @property {number | null} playThrough
 * @property {string} python
 * @property {number} done
 * @property {number} total
 */
/** @typedef {Reply & Drawing} Picture */
/** @typedef {Reply & Partial<Drawing>} Answer */

/** @typedef {Record<string, (button: HTMLElement) => void>} Actions By a button's data-action. */

/**
 * @typedef {object} Libraries
 * @property {any} [Plotly]
 * @property {any} [MathJax]
 * @property {any} DashRenderer
 * @property {any} dash_clientside
 * @property {any} dash_component_api
 */

export {};
