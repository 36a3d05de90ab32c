// The right of the page: the tabs, and the panel of the present view with its options.

import type { Diagnostic } from "../../generated/Diagnostic";
import type { Request } from "../../generated/Request";
import type { Response } from "../../generated/Response";
import type { View } from "../../generated/View";
import { button, fill, h, hasFocus, named, set } from "../dom";
import { icon } from "../icons";
import { verdict } from "../shapes/block";
import { prose, quoted } from "../shapes/marked";
import type { Situation } from "../situation";
import { Graphs } from "../views/graphs";
import type { Host, Panel } from "../views/panel";
import { Report } from "../views/report";
import { Steps } from "../views/steps";
import type { Activity } from "./activity";
import { type Control, optionControl } from "./options";

const tabOf = (view: View): View => (view === "tree" ? "graph" : view);

export class Workbench {
  readonly element: HTMLElement;
  private readonly tabs = set(h("div", "tabs"), { role: "tablist", "aria-label": "Views" });
  private readonly notice = set(h("div", "notice"), { role: "alert" });
  private readonly fault = h("div", "fault-banner washed bad-line");
  private readonly hints = h("div", "notice hints");
  private readonly lead = h("div", "contents");
  private readonly options = h("div", "view-options");
  private readonly body = h("div", "contents");
  private readonly controls = h("div", "contents");
  readonly foot = h("div", "foot", this.controls);
  private readonly panels: { steps: Panel; graph: Panel; report: Report };
  private optionControls: Control[] = [];
  private panel?: Panel;
  private place = "";

  constructor(
    private readonly host: Host,
    activity: Activity,
  ) {
    this.panels = { steps: new Steps(host), graph: new Graphs(host), report: new Report(host) };
    const sheet = set(
      h("div", "sheet", this.fault, this.hints, h("div", "bar", this.lead, this.options), this.body),
      {
        role: host.isEmbedded ? undefined : "tabpanel",
      },
    );
    this.element = h(
      host.isEmbedded ? "div" : "main",
      "workbench",
      this.tabs,
      this.notice,
      activity.element,
      sheet,
      this.foot,
    );
    this.tabs.addEventListener("keydown", (event) => this.onTabKey(event));
  }

  get proofForm(): string {
    return this.panels.report.form;
  }

  /** Follows a change at once, before the core has answered. */
  prepare({ language, view, options, values }: Situation): void {
    const place = `${language.name} ${tabOf(view)}`;
    if (place !== this.place) {
      this.place = place;
      this.drawTabs(language.views, tabOf(view));
      const relevant = options.filter(({ views }) => views.includes(tabOf(view)));
      this.optionControls = relevant.map((option) =>
        optionControl(option, (name, value) => this.host.setOption(name, value), true),
      );
      fill(
        this.options,
        this.optionControls.map(({ element }) => element),
      );
      this.clear();
    }
    for (const control of this.optionControls) control.show(values);
    set(this.element, { "aria-busy": true });
  }

  clear(): void {
    this.panel?.reset();
    this.mount(undefined);
    fill(this.fault);
    fill(this.hints);
  }

  show({ scene, diagnostics, hints, hasNames }: Response, request: Request): void {
    this.settle();
    fill(this.fault, !scene && diagnostics.map(fault));
    fill(
      this.hints,
      hints.map((hint) => h("p", "prose", prose(hint))),
    );
    if (!scene) return this.dim();
    const panel =
      scene.is === "stepper"
        ? this.panels.steps
        : scene.is === "blocks"
          ? this.panels.report
          : this.panels.graph;
    if (panel !== this.panel) this.mount(panel);
    this.dim(false);
    panel.hasNames = hasNames;
    panel.show(scene, request);
  }

  /** No answer is on its way. */
  settle(): void {
    set(this.element, { "aria-busy": false });
  }

  /** The last good result stays, but is plainly not about the present text. */
  dim(isStale = true): void {
    const { panel } = this;
    for (const part of panel ? [panel.lead, panel.body, panel.foot] : []) part.inert = isStale;
  }

  /** Says something about the link that was opened, until it is dismissed. */
  notify(message?: string): void {
    fill(
      this.notice,
      message && [
        h("span", "grow", message),
        named(
          button("square", () => this.notify(), icon("close")),
          "Dismiss",
        ),
      ],
    );
  }

  private mount(panel: Panel | undefined): void {
    this.panel = panel;
    fill(this.lead, panel?.lead);
    fill(this.body, panel?.body);
    fill(this.controls, panel?.foot);
  }

  private drawTabs(views: View[], current: View): void {
    const hadFocus = hasFocus(this.tabs);
    const tab = (view: View): HTMLElement =>
      set(
        button("", () => this.host.setView(view), view.charAt(0).toUpperCase() + view.slice(1)),
        { role: "tab", "aria-selected": view === current },
      );
    fill(this.tabs, views.map(tab));
    this.element.dataset.view = current;
    const selected = this.tabs.querySelector<HTMLElement>("[aria-selected=true]");
    if (hadFocus) selected?.focus();
    if (selected)
      this.tabs.scrollLeft = selected.offsetLeft - this.tabs.offsetLeft - this.tabs.clientWidth / 2;
  }

  /** In Steps the arrows take steps even from here, since a click on its tab leaves the focus here. */
  private onTabKey({ key, target }: KeyboardEvent): void {
    if (this.panel === this.panels.steps) return;
    const { previousElementSibling, nextElementSibling } = target as HTMLElement;
    const neighbour =
      key === "ArrowLeft" ? previousElementSibling : key === "ArrowRight" ? nextElementSibling : null;
    (neighbour as HTMLElement | null)?.focus();
  }
}

function fault({ message, help, span }: Diagnostic): HTMLElement {
  return verdict("bad", `Line ${span.line}`, [
    quoted(message),
    help && h("span", "soft help-line", quoted(help)),
  ]);
}
