"""Common English words that only look complex, and short forms that are. Both are model-labelled.

No fit sees a look-alike: `benchmarks.fit` takes them out of the gold.
"""

_LOOKALIKES = """
only early family apply supply reply italy belly rally silly holy ugly
corner number mother father brother matter summer winter paper power water letter dinner master
order offer proper center shoulder flower butter hammer manner ladder tower bitter sister silver
weather finger quarter member border chapter river never after under
thing during nothing morning evening spring string bring king ceiling sterling
hundred indeed speed need seed sacred naked wicked hatred bed
forest interest honest modest earnest harvest request
this his thus news always perhaps series species lens chaos canvas bus gas yes
business witness harness
army party city pity body busy many study story country county fancy penny
often listen garden kitchen heaven seven even open citizen chicken token linen
metal final capital animal total canal legal
moment comment element department cement
table capable notice office legend season reason region million
"""
_TRUE_FORMS = """
goes tries does dies lies days ways eyes cars boys men's uses used using going doing being
cried tried asked added older bigger ties toys arms legs runs sees
"""

LOOKALIKES = tuple(_LOOKALIKES.split())
TRUE_FORMS = tuple(_TRUE_FORMS.split())
