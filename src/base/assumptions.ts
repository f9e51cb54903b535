import { caveatMaker } from "./caveat.js";

/** The assumptions that any container may need. Each container has a table of its own too. */
export const SHARED_PHRASES = {
  condition: "Only if the condition at {at} selects this code.",
  "computed-key": "Only if the key that is computed at {at} selects this entry.",
  "list-change": "Only if the change to the list at {at} leaves this item in the list.",
  "list-order": "The order of the list that is sorted at {at} is not known. Only if that order gives this result.",
  "handed-over":
    "A value is handed at {at} to code that could not be read. Ignore this warning if that code changes the wiring.",
  "handed-callback":
    "A function is handed at {at} to code that could not be read. Only if that code calls the function.",
  "unfollowed-write": "The code at {at} was not followed, and may change the wiring. If it does, ignore this warning.",
  "not-awaited": "Nothing was seen to wait for the work that starts at {at}. Only if its timing leads to this code.",
  "field-redefined": "Only if the build gives this value to the field at {at}, which a compiler may define or assign.",
  "replaced-by-decorator": "The decorator at {at} could not be read. Only if it leaves this member as it is written.",
  "listed-folder": "Only if the folder that is listed at {at} holds at run time what its source folder holds.",
  overwritten:
    "The properties that are set at {at} are not all known. Ignore this warning if those properties change the wiring.",
  "catch-block": "An error may be caught at {at}. Only if the way that is taken there leads to this code.",
  "optional-package": "Only if `{specifier}`, which is required at {at}, can be loaded.",
  "bundler-dead-zone":
    "Only if the bundler keeps the temporal dead zone of ES modules. Set `build.bundler` in di-cycles.config.json to settle this.",
  build: "Only if {condition}. {cause} Set `{key}` in di-cycles.config.json to settle this.",
  "error-caught":
    "Only if the application cannot go on without the code at {at}: an error there is caught, or only rejects a promise.",
  "fallback-rules":
    "These decorators were judged by the rules of `{container}`. If they wrap those of {other}, ignore this warning.",
  "guessed-order": "No entry point was found that loads these files, so the order in which they load is a guess.",
  "loaded-by-path":
    "The computed path at {at} may load this entry point, after other code. Only if the entry point is run by itself.",
  "chunk-first": "Only if {at} is the first of these files to be imported lazily.",
  "split-chunk": "Only if code splitting makes {at}, which `import()` loads too, the first of these files to run.",
  "unsplit-order":
    "Only if code splitting does not make {at}, which `import()` loads too, the first of these files to run.",
  "scan-order": "Only if the container's scan of the folder loads the files in the order of their names.",
  "no-entry-point":
    "No entry point was found that starts this code. Only if an application uses the code as it stands.",
  "after-await": "The code at {at} follows an `await`. Only if it runs before creation is over.",
  "not-overridden": "Only if the registration under the condition at {at} does not replace this registration.",
  "entered-here": "Only if the cycle is entered from this side, which depends on what the application asks for first.",
  "never-requested": "No call was found that asks the container for `{name}`. Only if something does.",
  "unsure-override":
    "The override at {at} could not be evaluated, or is made under a condition. Ignore this warning if the override changes the wiring.",
  "test-fixtures": "The fixtures at {at} were not followed. Only if they leave the container as it is.",
  "specs-share-files":
    "The runner runs all specs in one process. Only if no other spec has changed the container by then.",
  "unreached-registration": "Only if the registration at {at} runs. Start-up was not seen to reach it.",
};

export const assume = caveatMaker<keyof typeof SHARED_PHRASES>();
