/** The plans of a run, and the names of their studies. */
import { InputError } from "../src/errors.ts";
import type { Profile } from "./profile.ts";
import type { Plan, Suite } from "./suite.ts";

/** A plan in its run. */
export interface Placed {
  suite: Suite;
  plan: Plan;
  /** Its place among the plans of its suite. */
  index: number;
  /** Those of its study. */
  id: string;
  title: string;
}

/** The parts of `SUITE`, of `SUITE:STUDY`, or of `SUITE/STUDY` as a record writes it. */
export function splitName(name: string): { suite: string; study?: string } {
  const [, suite = name, study] = /^([^:/]+)[:/](.*)$/s.exec(name) ?? [];
  return { suite, study };
}

/** What follows the colon in `SUITE:STUDY`, for the study that has this id in a record. */
export function studyName(suite: string, id: string): string {
  return id.startsWith(`${suite}/`) ? id.slice(suite.length + 1) : id;
}

/** A study has one id, whether it runs alone or with its suite. */
function placed(suite: Suite, plan: Plan, index: number): Placed {
  if (plan.type !== "comparison") return { suite, plan, index, id: plan.id, title: plan.title };
  const { dataset, id = dataset, title = dataset } = plan;
  return { suite, plan, index, id: `${splitName(suite.id).suite}/${id}`, title };
}

/** Every plan of these suites. A plan's place in this list is the `position` of its study. */
export function plansOf(suites: readonly Suite[], profile: Profile): Placed[] {
  return suites.flatMap((suite) => suite.plans(profile).map((plan, index) => placed(suite, plan, index)));
}

/** The suite of one study. Names depend on the profile, so it is `plans` that throws if there is no such study. */
export function oneStudy(suite: Suite, study: string): Suite {
  const plans = (profile: Profile): Plan[] => {
    // A performance profile is made from other studies, and cannot stand alone.
    const own = plansOf([suite], profile).filter(({ plan }) => plan.type !== "profile");
    const names = own.map(({ id }) => studyName(suite.id, id));
    if (names.includes(study)) return [own[names.indexOf(study)].plan];
    throw new InputError(
      `The suite ${suite.id} has no study ${JSON.stringify(study)} in the ${profile} profile. ` +
        `There its studies are ${names.join(", ")}.`,
    );
  };
  return { ...suite, id: `${suite.id}:${study}`, plans };
}
