import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("teaching", "0006_earlier_polls")]

    operations = [
        migrations.AlterField(
            model_name="poll",
            name="round",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="polls", to="exchange.round"
            ),
        )
    ]
