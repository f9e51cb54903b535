import type { Site } from "../../../base/site.js";
import { is, nameOf, native, unknown, type ClassValue, type Compound, type Value } from "../../../interpreter/index.js";
import type { Component } from "../../../wiring/model.js";
import { packageDeclaring } from "../../kit/index.js";
import type { Injector } from "../injectors/injector.js";

/** The services whose `open(component, config)` creates the component below their own injector, not the opener's. */
const OPENERS = new Set(["@angular/cdk#Dialog", "@angular/material#MatDialog", "@angular/material#MatBottomSheet"]);

/** The options that give the component further providers, or another parent. */
const INJECTOR_OPTIONS = ["viewContainerRef", "injector", "providers", "container"];

const NOT_MODELLED = unknown("it is part of a dialog service");

/** A component that is opened with no injector of the opener's, so that it sees no element's providers. */
export interface Opening {
  component: ClassValue;
  opener: Component | undefined;
  /** The opener's environment. The service's own injector is this environment, or lies above it. */
  environment: Injector;
  site: Site;
}

export function isDialogService(token: Value): boolean {
  const from = is(token, "external") ? token.package : packageDeclaring(token);
  return from !== undefined && OPENERS.has(`${from}#${nameOf(token)}`);
}

/** Stands for an injected dialog service. */
export function dialogService(site: Site, onOpen: (component: ClassValue, site: Site) => void): Compound {
  const open = native(({ args: [component, config], site: at }) => {
    const isPlain =
      config === undefined ||
      (is(config, "object") &&
        config.rest === undefined &&
        !INJECTOR_OPTIONS.some((key) => config.properties.has(key)));
    if (isPlain && is(component, "class") && (!is(config, "object") || !config.instanceOf)) onOpen(component, at);
    return NOT_MODELLED;
  });
  return { kind: "object", properties: new Map([["open", { value: open, site }]]), rest: NOT_MODELLED };
}

export function isDialogStandIn(value: Value): boolean {
  return is(value, "object") && value.rest === NOT_MODELLED;
}
