import type { Component, Edge, Injection } from "./model.js";

/**
 * - `instance`: the container creates the target and waits for it.
 * - `stand-in`: a proxy or handle that finds the target when it is first used.
 * - `placeholder`: an empty object that becomes the target later. Nobody waits for it.
 */
export type Handout = "instance" | "stand-in" | "placeholder";

/** Every container is Spring's creation algorithm with its own answers to these questions. */
export interface Policy {
  /** What does an injection receive? This is the one place that decides what defers. */
  handsOut(edge: Edge, isTargetInCreation: boolean): Handout;
  /** Can others get the instance once its constructor has returned, before it is finished? */
  exposesEarly(component: Component): boolean;
  /** The first attempt at such a component is not exposed, though `exposesEarly` holds for later ones. */
  hidesFirstAttempt?(component: Component): boolean;
  /** What happens when a component is needed while it is being created and is not exposed? */
  onReentry: "fail" | "build-again";
  /** What happens when an instance is wrapped after an early reference to it was injected? */
  onRawInjection: "fail" | "tolerate";
  /**
   * Can the outcome change with which component is asked for first? With "to-registration", those created at
   * start-up always come before the others. With "to-any-request", the user's code may ask for any of them first.
   */
  isSensitiveToOrder: false | "to-registration" | "to-any-request";
  /** The policy as it would be without these injections' deferrals. Needed only if a deferral acts beyond its own injection. */
  without?(deferred: ReadonlySet<Injection>): Policy;
  /** The same container at its least lucky, where timing that we do not model decides. */
  worstCase?: {
    policy: Policy;
    /** Says of a cycle that fails only under this policy why it may. Completes "It fails if…". */
    condition(cycle: Edge[]): string;
  };
}

/** For a container that hands out nothing unfinished, so that only a deferral breaks a cycle. */
export const finishedOnlyPolicy: Policy = {
  handsOut: ({ deferral }) => (deferral ? "stand-in" : "instance"),
  exposesEarly: () => false,
  onReentry: "fail",
  onRawInjection: "tolerate",
  isSensitiveToOrder: false,
};
