import subprocess
import sys

SCRIPT = """
from bokeh.core.property.descriptors import PropertyDescriptor
from bokeh.models import Label, LinearAxis, LogAxis, Plot, Scatter, Title
from bokeh.themes import Theme
from bicolor.components.serving.process import remember_defaults

def defaults():
    models = [Title(), Label(x=0, y=0), LinearAxis(), LogAxis(), Scatter(), Plot(), Title(), Title()]
    Theme(json={"attrs": {"Title": {"text_color": "red"}}}).apply_to_model(models[-2])
    return [
        {key: type(x) if hasattr(x, "id") else x for key, x in each.properties_with_values().items()}
        for each in models
    ]

plain = defaults()
remember_defaults(PropertyDescriptor)
assert defaults() == defaults() == plain
assert plain[-1] != plain[-2]
first, second = Plot(), Plot()
first.tags.append(1)
assert second.tags == [] and first.title is not second.title
"""


def test_remembered_defaults_equal_bokehs_own_and_are_not_shared():
    subprocess.run([sys.executable, "-c", SCRIPT], check=True)
