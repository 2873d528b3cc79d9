import { computed } from "@preact/signals";
import { Fragment } from "preact";
import { placeOf } from "../ids";
import type { Owner, Properties, View } from "../protocol/model";
import { tryEdit } from "../state/editing";
import { model, projectNumber } from "../state/project";
import { ask, fetched } from "../state/requests";
import { Field } from "./Field";

export interface Sheet extends Properties {
  owner: Owner;
  /** Tells owners apart, and outlasts a change of ID, so that the focus stays where it is. */
  key: string;
}

function placeIn(view: View, owner: Owner): number {
  if (owner.scope === "model") return 0;
  if (owner.scope === "node" || owner.scope === "link") return placeOf(view[`${owner.scope}Ids`], owner.id);
  return view[`${owner.scope}s`].findIndex(({ id }) => id === owner.id);
}

/** The properties of whatever `ownerOf` gives, kept up with the model. */
export function sheetOf(ownerOf: () => Owner | undefined) {
  const wanted = computed(ownerOf);
  const key = computed(() => {
    const place = wanted.value && model.value?.view ? placeIn(model.value.view, wanted.value) : -1;
    return place < 0 ? undefined : `${projectNumber.value} ${wanted.value?.scope} ${place}`;
  });
  return fetched<Sheet>(async () => {
    const [source, owner, ownKey] = [model.value, wanted.value, key.value];
    if (!source || !owner || !ownKey) return undefined;
    return { ...(await ask("properties", source, { owner })).answer, owner, key: ownKey };
  });
}

export const PropertyList = ({
  sheet: { properties, owner },
  headings = true,
}: {
  sheet: Sheet;
  headings?: boolean;
}) => (
  <div class="properties">
    {properties.map((property, i) => (
      <Fragment key={property.name}>
        {headings && property.group && property.group !== properties[i - 1]?.group && <h3>{property.group}</h3>}
        <Field {...property} commit={(value) => tryEdit({ op: "set", owner, name: property.name, value })} />
      </Fragment>
    ))}
  </div>
);
