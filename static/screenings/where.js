// Tells the form what kind of place the search box found, until something else is drawn.
(() => {
  const note = (form, kind, label) => {
    form.elements.found_kind.value = kind;
    form.elements.found_label.value = label;
    form.querySelector("[data-field=length_m]").hidden = !["address", "route position", "intersection"].includes(kind);
  };
  const form = document.getElementById("where");
  if (!form) return;
  note(form, form.elements.found_kind.value, form.elements.found_label.value);
  form.elements.geometry.addEventListener("change", () => note(form, "", ""));
  form.addEventListener("place:chosen", ({ detail }) => note(form, detail.kind, detail.kind === "coordinates" ? "" : detail.label));
})();
