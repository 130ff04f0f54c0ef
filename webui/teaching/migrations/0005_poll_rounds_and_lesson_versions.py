import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("teaching", "0004_saved_rule_sets"), ("exchange", "0007_cases")]

    operations = [
        migrations.AddField(
            model_name="poll",
            name="round",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.CASCADE, related_name="polls", to="exchange.round"
            ),
        ),
        migrations.AddField(model_name="poll", name="rule", field=models.CharField(blank=True, max_length=40)),
        migrations.AddField(model_name="poll", name="present", field=models.JSONField(default=list)),
        migrations.AlterField(model_name="poll", name="right", field=models.PositiveSmallIntegerField(null=True)),
        migrations.AddField(model_name="uploadedlesson", name="shared", field=models.BooleanField(default=True)),
        migrations.AddField(model_name="uploadedlesson", name="version", field=models.PositiveIntegerField(default=1)),
    ]
