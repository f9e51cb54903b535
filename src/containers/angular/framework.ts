import { external } from "../../interpreter/index.js";
import { COMMON, CORE } from "./metadata.js";

/** The tokens that Angular itself asks for. What its services need is in the models of its packages. */
export const HTTP_INTERCEPTORS = external(COMMON, "HTTP_INTERCEPTORS");
export const APP_INITIALIZER = external(CORE, "APP_INITIALIZER");
export const ENVIRONMENT_INITIALIZER = external(CORE, "ENVIRONMENT_INITIALIZER");
export const ERROR_HANDLER = external(CORE, "ErrorHandler");

export const FORMS = "@angular/forms";

/** By attribute, the tokens of the form directive that it brings to its element. */
export const FORM_DIRECTIVES = {
  ngModel: ["NgModel", "NgControl"],
  formControl: ["FormControlDirective", "NgControl"],
  formControlName: ["FormControlName", "NgControl"],
  formGroup: ["FormGroupDirective", "ControlContainer"],
  formGroupName: ["FormGroupName", "ControlContainer"],
  formArrayName: ["FormArrayName", "ControlContainer"],
  formField: ["FormField", "NgControl"],
  ngModelGroup: ["NgModelGroup", "ControlContainer"],
};
