import { expect, test } from "vitest";
import { nearest } from "../src/base/nearest.js";

test.each([
  [
    "a name that was cut short beats one that is merely shorter",
    ["OrderProcessingService", "UserService"],
    "OrderProcessingService",
  ],
  ["a near miss beats a name that was cut short", ["OrderProcessingService", "Orders"], "Orders"],
  ["the shortest completion wins", ["OrderProcessingService", "OrderService"], "OrderService"],
  ["nothing is near", ["UserService"], undefined],
])("%s, in either order", (_, choices, meant) => {
  expect([nearest("Order", choices), nearest("Order", choices.toReversed())]).toEqual([meant, meant]);
});
