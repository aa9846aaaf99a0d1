/** Every benchmark suite. */
import { InputError } from "../src/errors.ts";
import { oneStudy, splitName } from "./plans.ts";
import type { Suite } from "./suite.ts";
import { bivariate } from "./suites/bivariate.ts";
import { damped } from "./suites/damped.ts";
import { eigensolvers } from "./suites/eigensolvers.ts";
import { growth } from "./suites/growth.ts";
import { h2 } from "./suites/h2.ts";
import { integral } from "./suites/integral.ts";
import { kernels } from "./suites/kernels.ts";
import { multiparameter } from "./suites/multiparameter.ts";
import { parametric } from "./suites/parametric.ts";
import { peers } from "./suites/peers.ts";
import { products } from "./suites/products.ts";
import { proteins } from "./suites/proteins.ts";
import { reading } from "./suites/reading.ts";
import { reduction } from "./suites/reduction.ts";
import { subdomains } from "./suites/subdomains.ts";
import { substructuring } from "./suites/substructuring.ts";
import { variants } from "./suites/variants.ts";

/** The catalogue, in the order in which it is listed. */
export const suites: readonly Suite[] = [
  reduction,
  substructuring,
  parametric,
  damped,
  eigensolvers,
  subdomains,
  products,
  multiparameter,
  bivariate,
  h2,
  proteins,
  integral,
  variants,
  kernels,
  peers,
  growth,
  reading,
];

/** What `bench` runs when no suite is named. */
export const defaultSuites: readonly Suite[] = [reduction, substructuring];

/** The suite with this id, or for `SUITE:STUDY` one study of it. */
export function findSuite(name: string): Suite {
  const { suite: id, study } = splitName(name), suite = suites.find((suite) => suite.id === id);
  if (suite) return study === undefined ? suite : oneStudy(suite, study);
  const known = suites.map(({ id }) => id).join(", ");
  throw new InputError(`There is no suite ${JSON.stringify(id)}. The suites are ${known}.`);
}
